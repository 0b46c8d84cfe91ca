import { z } from "zod";
import { parseLine } from "../../model/json-lines.js";
import { entryHash, type Grounds, type LedgerEntry } from "../../model/ledger.js";
import {
  EXPORT_FORMAT,
  EXPORT_VERSION,
  type ExportedEntry,
  type ExportHeader,
  exportedEntrySchema,
  exportHeaderSchema,
  type Finding,
  type Mismatch,
} from "../../model/ledger-export.js";
import { UserError } from "../../model/user-error.js";
import { compareText } from "../gate/order.js";
import { Chain } from "./chain.js";
import { Documents } from "./documents.js";

/** So many lines with no header and no entry are some other kind of file. */
const STRANGE_LINES = 20;

const anyHeaderSchema = z.object({ format: z.literal(EXPORT_FORMAT), version: z.number() });

/** An entry that matches its hash, with documents that match their digests. */
export interface SoundEntry {
  repository: string;
  entry: LedgerEntry;
  grounds: Grounds;
}

export interface AuditOptions {
  /** The hash of an entry that must be there, known from elsewhere. */
  head?: string;
  /** Only this repository's entries are counted and inspected. */
  repo?: string;
  inspect?: (sound: SoundEntry) => Finding | null;
}

export interface AuditReport {
  entries: number;
  mismatches: Mismatch[];
}

/** Checks an export a line at a time, in memory that does not grow with its length. */
export class Audit {
  readonly #options: AuditOptions;
  readonly #chains = new Map<number, Chain>();
  readonly #documents = new Documents();
  readonly #report: AuditReport = { entries: 0, mismatches: [] };
  #listed: Map<number, ExportHeader["repositories"][number]> | null = null;
  #line = 0;
  #isHeadFound = false;

  constructor(options: AuditOptions = {}) {
    this.#options = options;
  }

  read(text: string): void {
    this.#line += 1;
    if (text.trim() === "") {
      return;
    }
    const value = parseLine(text);
    const line = exportedEntrySchema.safeParse(value);
    if (line.success) {
      this.#readEntry(line.data);
    } else if (!this.#readHeader(value)) {
      const what = value === undefined ? "is not JSON" : "is not an entry";
      this.#noteFile("unreadable", `Line ${this.#line} ${what}.`, this.#line);
      if (this.#report.mismatches.length >= STRANGE_LINES) {
        this.#refuseStrangeFile();
      }
    }
  }

  finish(): AuditReport {
    this.#refuseStrangeFile();
    if (this.#listed === null) {
      this.#noteFile("removed", "The first line, which says where each chain ends, is missing.", 1);
    }
    for (const id of new Set([...(this.#listed?.keys() ?? []), ...this.#chains.keys()])) {
      const head = this.#listed === null ? undefined : (this.#listed.get(id)?.head ?? null);
      for (const { sequence, ...finding } of this.#chainOf(id).finish(head)) {
        const place = { repository: this.#nameOf(id), sequence, line: null };
        this.#report.mismatches.push({ ...place, ...finding });
      }
    }
    const { head } = this.#options;
    if (head !== undefined && !this.#isHeadFound) {
      const message = `No entry has the hash ${head}: the chain was cut or rewritten, or the export is older than that entry.`;
      this.#noteFile("head_not_found", message, null);
    }
    this.#report.mismatches.sort(byPlace);
    return this.#report;
  }

  #readHeader(value: unknown): boolean {
    if ((anyHeaderSchema.safeParse(value).data?.version ?? 0) > EXPORT_VERSION) {
      throw new UserError("A newer release of Proofgate wrote this export. Upgrade to read it.");
    }
    const header = exportHeaderSchema.safeParse(value).data;
    if (header === undefined || this.#listed !== null || this.#chains.size > 0) {
      return false;
    }
    this.#listed = new Map(header.repositories.map((each) => [each.id, each]));
    const { repo } = this.#options;
    if (repo !== undefined && !header.repositories.some((each) => this.#isWanted(each.full_name))) {
      throw new UserError(`The export does not hold ${repo}. Check --repo.`);
    }
    return true;
  }

  #readEntry(line: ExportedEntry): void {
    const { input: _input, policy: _policy, actions: _actions, shared: _shared, ...entry } = line;
    const repository = this.#nameOf(entry.repository_id);
    const chain = this.#chainOf(entry.repository_id);
    const { grounds, findings } = this.#documents.take(line);
    const note = (finding: Finding): void => {
      const place = { repository, sequence: entry.sequence, line: this.#line };
      this.#report.mismatches.push({ ...place, ...finding });
    };
    const isWanted = this.#isWanted(repository);
    this.#report.entries += isWanted ? 1 : 0;

    if (entryHash(entry) !== entry.hash) {
      entry.sequence = chain.passOver(entry);
      note({ problem: "edited", message: "The entry does not match its hash: it was edited." });
      findings.forEach(note);
      return;
    }
    this.#isHeadFound ||= entry.hash === this.#options.head;
    chain.follow(entry).forEach(note);
    findings.forEach(note);
    const found = isWanted && grounds && this.#options.inspect?.({ repository, entry, grounds });
    if (found) {
      note(found);
    }
  }

  #refuseStrangeFile(): void {
    if (this.#listed === null && this.#chains.size === 0) {
      const what = this.#report.mismatches.length === 0 ? "is empty" : "is not a ledger export";
      throw new UserError(`The file ${what}. \`proofgate ledger export > FILE\` makes one.`);
    }
  }

  #noteFile(problem: Finding["problem"], message: string, line: number | null): void {
    this.#report.mismatches.push({ repository: null, sequence: null, line, problem, message });
  }

  #isWanted(name: string): boolean {
    return (this.#options.repo ?? name).toLowerCase() === name.toLowerCase();
  }

  #nameOf(id: number): string {
    return this.#listed?.get(id)?.full_name ?? String(id);
  }

  #chainOf(id: number): Chain {
    const chain = this.#chains.get(id) ?? new Chain();
    this.#chains.set(id, chain);
    return chain;
  }
}

/** A gap is known only at the end, but belongs before the faults that follow from it. */
function byPlace(a: Mismatch, b: Mismatch): number {
  return (
    compareText(a.repository ?? "", b.repository ?? "") || (a.sequence ?? 0) - (b.sequence ?? 0)
  );
}
