import { asciiLine } from "../../model/json-lines.js";
import {
  EXPORT_FORMAT,
  EXPORT_VERSION,
  type ExportHeader,
  GROUNDS,
} from "../../model/ledger-export.js";
import type { Repository } from "../../model/repository.js";
import { ledgerHead } from "../../store/ledger.js";
import {
  type RawEntry,
  rawDocuments,
  rawEntryPages,
  sharedDigests,
} from "../../store/ledger-export.js";
import type { Db } from "../../store/tables.js";

/** For each document that several entries name, whether it has been written. */
type Shared = Map<string, boolean>;

/** The repositories' chains as JSON Lines, in pieces of whole lines. */
export async function* exportLedger(
  db: Db,
  repositories: readonly Pick<Repository, "id" | "full_name">[],
): AsyncGenerator<string> {
  const header: ExportHeader = { format: EXPORT_FORMAT, version: EXPORT_VERSION, repositories: [] };
  for (const { id, full_name } of repositories) {
    header.repositories.push({ id, full_name, head: await ledgerHead(db, id) });
  }
  yield asciiLine(JSON.stringify(header));

  const ids = repositories.map(({ id }) => id);
  const shared: Shared = new Map((await sharedDigests(db, ids)).map((digest) => [digest, false]));
  for (const { id, head } of header.repositories) {
    for await (const page of head ? rawEntryPages(db, id, head) : []) {
      const named = page.flatMap((entry) => GROUNDS.flatMap((ground) => entry[ground] ?? []));
      const unwritten = named.filter((digest) => !shared.get(digest));
      const documents = await rawDocuments(db, [...new Set(unwritten)]);
      yield page.map((entry) => lineOf(entry, documents, shared)).join("");
    }
  }
}

function lineOf(entry: RawEntry, documents: Map<string, string>, shared: Shared): string {
  const members = [entry.body.slice(1, -1)];
  const kept: string[] = [];
  for (const ground of GROUNDS) {
    const digest = entry[ground];
    if (digest === null || shared.get(digest) || !documents.has(digest)) {
      continue;
    }
    members.push(`"${ground}":${documents.get(digest)}`);
    if (shared.has(digest)) {
      shared.set(digest, true);
      kept.push(ground);
    }
  }
  if (kept.length > 0) {
    members.push(`"shared":${JSON.stringify(kept)}`);
  }
  return asciiLine(`{${members.join(",")}}`);
}
