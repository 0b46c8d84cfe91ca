import {
  completeReferences,
  isOpen,
  type References,
  referencedIssue,
} from "../../github/read/linked-issues.js";
import { linkedIssues } from "../../markdown/links.js";
import { readPacket } from "../../markdown/packet/read.js";
import type { CommandRecord } from "../../model/command-record.js";
import type { Config } from "../../model/config/schema.js";
import type { LinkedPacket, LinkedUnit } from "../../model/gate/facts.js";
import type { LinkedIssue, PullThread } from "../../model/thread.js";
import { latest } from "../../model/time.js";
import { plansDigest } from "../../rules/gate/change/compare.js";
import { commandsIn } from "../../store/gate/commands.js";
import type { Link } from "../../store/gate/links.js";
import { packetsFrom, packetsNumbered } from "../../store/gate/packets.js";
import { pullsOn } from "../../store/gate/pulls.js";
import { attestationsIn, unitOf } from "../issue/read-unit.js";
import { keepLinks } from "../links.js";
import { isUntouchedDraft } from "../packets/open.js";
import { isAboutPerson } from "../records/withheld.js";
import { type Scope, threadIn } from "../scope.js";

/** The issues that a pull request is tied to. */
export interface Linked {
  units: LinkedUnit[];
  unknown_units: number[];
  packets: LinkedPacket[];
  plans_digest: string;
  /** The last time that the set of units, or the plan of one, can have changed. */
  edited_at: string | null;
}

interface Sources {
  pull: PullThread;
  references: References;
  config: Config | null;
  /** Closing keywords work only on the way into the default branch. */
  into_default: boolean;
}

export async function readLinked(scope: Scope, sources: Sources): Promise<Linked> {
  const { pull, references } = sources;
  const named = namedIssues(scope, sources);
  await completeReferences(scope.api, references, [...named.keys()]);

  const onPull = named.size > 0 ? await commandsIn(scope.db, threadIn(scope, pull.number)) : [];
  const units: LinkedUnit[] = [];
  const unknown_units: number[] = [];
  const edits = [pull.edited_at];
  for (const [number, { closes, by_keyword }] of named) {
    const issue = await issueAt(scope, references, number);
    const linked = issue && (await linkedUnit(scope, sources, issue, { closes, onPull }));
    if (linked) {
      units.push(linked);
      edits.push(issue.edited_at);
    } else if (!by_keyword) {
      unknown_units.push(number);
    }
  }
  const closing = [...named].filter(([, { closes }]) => closes).map(([number]) => number);
  const packets = await linkedPackets(scope, sources, units, closing);

  await keepLinks(scope, { kind: "pull", number: pull.number }, [
    ...[...named].map(
      ([target, { closes }]): Link => ({ target, kind: closes ? "closes" : "unit" }),
    ),
    ...units.flatMap(({ unit }) => linksOf("depends", unit.depends_on)),
    ...linksOf(
      "packet",
      packets.map(({ packet }) => packet.number),
    ),
    ...linksOf("stack", pull.stack?.below.map(({ number }) => number) ?? []),
  ]);
  const plans_digest = plansDigest(units.map(({ unit }) => unit));
  return { units, unknown_units, packets, plans_digest, edited_at: latest(edits) };
}

function linksOf(kind: Link["kind"], targets: readonly number[]): Link[] {
  return targets.map((target) => ({ target, kind }));
}

/** Null too for a record about a person, whatever its other labels. */
async function issueAt(
  scope: Scope,
  references: References,
  number: number,
): Promise<LinkedIssue | null> {
  const issue = referencedIssue(references, number);
  return issue === null || (await isAboutPerson(scope, issue)) ? null : issue;
}

/** GitHub's own list adds the links made by hand; the body covers for that list's lag. */
function namedIssues(
  scope: Scope,
  { pull, into_default }: Sources,
): Map<number, { closes: boolean; by_keyword: boolean }> {
  const named = new Map<number, { closes: boolean; by_keyword: boolean }>();
  for (const { number, closes } of linkedIssues(pull.body, scope.repository.full_name)) {
    named.set(number, { closes: closes && into_default, by_keyword: closes });
  }
  for (const number of pull.closing_issues) {
    named.set(number, { closes: true, by_keyword: true });
  }
  return named;
}

async function linkedUnit(
  scope: Scope,
  { pull, references, config }: Sources,
  issue: LinkedIssue,
  { closes, onPull }: { closes: boolean; onPull: readonly CommandRecord[] },
): Promise<LinkedUnit | null> {
  const history = await commandsIn(scope.db, threadIn(scope, issue.number));
  const unit = unitOf(issue, config, history);
  if (unit === null) {
    return null;
  }
  await completeReferences(scope.api, references, unit.depends_on);
  return {
    unit,
    closes,
    open_dependencies: unit.depends_on.filter(
      (number) => number !== pull.number && isOpen(references, number),
    ),
    merged: await mergedWork(scope, issue.number),
    attestations: attestationsIn([...history, ...onPull]).length,
  };
}

async function mergedWork(scope: Scope, unitNumber: number): Promise<LinkedUnit["merged"]> {
  const merged: LinkedUnit["merged"] = { paths: [], endpoint_ids: [], tests: [] };
  for (const pull of await pullsOn(scope.db, threadIn(scope, unitNumber))) {
    if (pull.state === "merged" && pull.work?.head === pull.head) {
      merged.paths.push(...pull.work.paths);
      merged.endpoint_ids.push(...pull.work.endpoint_ids);
      merged.tests.push(...pull.work.tests);
    }
  }
  return merged;
}

async function linkedPackets(
  scope: Scope,
  { pull, references }: Sources,
  units: readonly LinkedUnit[],
  closing: readonly number[],
): Promise<LinkedPacket[]> {
  const { db, repository } = scope;
  const origins = [`pull:${pull.number}`, ...units.map(({ unit }) => `issue:${unit.number}`)];
  const stored = [
    ...(await packetsFrom(db, repository.id, origins)),
    ...(await packetsNumbered(db, repository.id, closing)),
  ];
  const numbers = [...new Set([...closing, ...stored.flatMap(({ number }) => number ?? [])])];
  await completeReferences(scope.api, references, numbers);

  const issues = await Promise.all(numbers.map((number) => issueAt(scope, references, number)));
  return issues.flatMap((issue) => {
    const packet = issue && readPacket(issue);
    if (!issue || !packet) {
      return [];
    }
    const { number } = issue;
    const drafted_by_app = stored.some(
      (each) => each.number === number && isUntouchedDraft(each, issue),
    );
    return [{ packet, closes: closing.includes(number), drafted_by_app }];
  });
}
