import { digestOf } from "../../model/digest.js";
import type { ChangedFile } from "../../model/gate/change.js";
import type { Change, Proof, UnitLink } from "../../model/why/trail.js";
import { highest } from "../../rules/gate/order.js";
import { findUnit } from "../../store/frontier/units.js";
import { isWork, linksFrom } from "../../store/gate/links.js";
import { findPull } from "../../store/gate/pulls.js";
import { findManifest } from "../../store/gate/runs.js";
import type { ThreadId } from "../../store/gate/threads.js";
import { findNotes } from "../../store/notes/notes.js";
import { revertOf } from "../../store/notes/reverts.js";
import type { Db } from "../../store/tables.js";
import { attemptOf, landingOf } from "../../store/why/links.js";
import { type Judgment, lastJudgment } from "./judgment.js";

const MOST_FILES = 20;
/** A check that another App runs has a state, and no result. */
const ADOPTED_STATUS: Record<string, Proof["status"]> = { passed: "PASS", failed: "FAIL" };

/** Narrows a change to what a question is about. */
export interface Focus {
  path?: string;
  endpoint_id?: string;
}

/** All that is linked to one pull request. Null for a number that is none. */
export async function changeOf(
  db: Db,
  thread: ThreadId,
  focus: Focus = {},
): Promise<Change | null> {
  const { repository_id, number } = thread;
  const pull = await findPull(db, thread);
  if (pull === null) {
    return null;
  }
  const judgment = await lastJudgment(db, repository_id, number);
  const landing = await landingOf(db, repository_id, number);
  const links = await linksFrom(db, thread);
  const units = await Promise.all(
    links.filter(isWork).map(({ target }) => unitLink(db, { repository_id, number: target })),
  );
  // Candidates and refused notes are words that nobody has accepted, and agents read this too.
  const notes = await findNotes(db, repository_id, {
    pull: number,
    states: ["accepted", "joined", "retired"],
  });
  return {
    number,
    title: pull.title,
    url: pull.url,
    state: pull.state,
    merge: landing && {
      commit: landing.commit,
      at: landing.at,
      by: landing.actor,
      gate: landing.gate,
    },
    reverted_by: await revertOf(db, repository_id, number),
    files: filesAt(judgment?.facts.diff.files ?? [], focus.path),
    decision: judgment && decisionOf(judgment),
    approvals: judgment?.decision.approvals ?? [],
    runs: judgment === null ? [] : await proofsOf(db, judgment, focus.endpoint_id),
    units: units.filter((unit) => unit !== null),
    packets: links.filter(({ kind }) => kind === "packet").map(({ target }) => target),
    notes: notes.filter(({ approved_by }) => approved_by.length > 0),
  };
}

/** Null for an issue that is no unit now, whatever it was once. */
export async function unitLink(db: Db, thread: ThreadId): Promise<UnitLink | null> {
  const unit = await findUnit(db, thread);
  return unit && { number: unit.number, title: unit.title, url: unit.url, state: unit.state };
}

/** The run and the manifest behind a piece of evidence. */
export async function sourceOf(
  db: Db,
  evidence: { run_id: string; sequence: number } | undefined,
): Promise<Pick<Proof, "run_id" | "manifest">> {
  const attempt = evidence ? await attemptOf(db, evidence.run_id, evidence.sequence) : null;
  if (evidence === undefined || attempt === null) {
    return { run_id: null, manifest: null };
  }
  const { run_id } = evidence;
  const found = await findManifest(db, { run_id, attempt });
  const manifest = found && {
    digest: digestOf(found),
    attempt,
    commit: found.subject[0].digest.gitCommit,
  };
  return { run_id, manifest };
}

function decisionOf({
  entry,
  facts,
  decision: { verdict, lane, override },
}: Judgment): Change["decision"] {
  return { sequence: entry.sequence, head: facts.pull.head, verdict, lane, override };
}

function filesAt(files: readonly ChangedFile[], asked: string | undefined): ChangedFile[] {
  const isAsked = (path: string | null): boolean =>
    asked !== undefined && `${path ?? ""}/`.startsWith(`${asked}/`);
  return files
    .filter((file) => isAsked(file.path) || isAsked(file.previous_path))
    .slice(0, MOST_FILES);
}

async function proofsOf(
  db: Db,
  { facts, decision }: Judgment,
  only: string | undefined,
): Promise<Proof[]> {
  const proofs: Proof[] = [];
  for (const row of decision.endpoints) {
    const { endpoint_id, variant, run_url, artifact_url, state } = row;
    const status = row.result?.status ?? ADOPTED_STATUS[state];
    if (
      status !== undefined &&
      row.excused !== "superseded" &&
      endpoint_id === (only ?? endpoint_id)
    ) {
      const own = facts.evidence.filter(
        (each) =>
          each.endpoint_id === endpoint_id &&
          each.variant === variant &&
          each.artifact_url === artifact_url,
      );
      const source = await sourceOf(
        db,
        highest(own, ({ sequence }) => sequence),
      );
      proofs.push({ endpoint_id, status, run_url, artifact_url, ...source });
    }
  }
  return proofs;
}
