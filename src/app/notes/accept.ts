import { compareCommits } from "../../github/read/git.js";
import type { SecretsPolicy } from "../../model/config/gate.js";
import { REDACTED, redact } from "../../model/secrets.js";
import { changedPaths } from "../../rules/gate/change/paths.js";
import {
  decideNote,
  MAX_NOTE_PATHS,
  NOTE_REFUSALS,
  type NoteFacts,
} from "../../rules/notes/decide.js";
import {
  type Candidate,
  candidatesOf,
  landedCandidates,
  updateNote,
} from "../../store/notes/notes.js";
import { revertOf } from "../../store/notes/reverts.js";
import { notesAlike } from "../../store/notes/search.js";
import type { Db } from "../../store/tables.js";
import { record } from "../ledger.js";
import { secretsInForce } from "../policy/secrets.js";
import type { Scope } from "../scope.js";
import { type Judgment, lastJudgment } from "../why/judgment.js";
import { changingNotes } from "./retire.js";

interface Merged {
  merge: NoteFacts["merge"];
  /** Null when the gate never judged it. */
  judgment: Judgment | null;
  /** Of the attempts' commits, those in the merged head's history. */
  commits: ReadonlySet<string>;
  secrets: SecretsPolicy;
}

/** Decides on the candidates whose pull requests have reached the default branch. */
export async function acceptLandedNotes(scope: Scope): Promise<void> {
  const { db, repository } = scope;
  for (const { pull, gate } of await landedCandidates(db, repository.id)) {
    const judgment = await lastJudgment(db, repository.id, pull);
    const commits = await commitsKept(scope, pull, judgment);
    const secrets = await secretsInForce(db, repository.id);
    await changingNotes(db, repository.id, async (tx) => {
      const reverted = (await revertOf(tx, repository.id, pull)) !== null;
      const merge = { pull, gate, reverted, approvals: approvalsOf(judgment) };
      for (const candidate of await candidatesOf(tx, repository.id, pull)) {
        await decideOn(scope, tx, candidate, { merge, judgment, commits, secrets });
      }
    });
  }
}

function approvalsOf(judgment: Judgment | null): NoteFacts["merge"]["approvals"] {
  const counting = judgment?.decision.approvals.filter(({ state }) => state === "counts") ?? [];
  return counting.flatMap(({ login, url }) => {
    const at = judgment?.facts.approvals.find((approval) => approval.url === url)?.at;
    return at === undefined ? [] : [{ login, url, at }];
  });
}

/** A force-push may have dropped an attempt's commit. GitHub is asked only of those before the head. */
async function commitsKept(
  scope: Scope,
  pull: number,
  judgment: Judgment | null,
): Promise<Set<string>> {
  const kept = new Set<string>();
  if (judgment === null) {
    return kept;
  }
  const { head } = judgment.facts.pull;
  const candidates = await candidatesOf(scope.db, scope.repository.id, pull);
  for (const commit of new Set(candidates.flatMap(({ arrival }) => arrival.commit ?? []))) {
    if (commit === head || (await compareCommits(scope.api, commit, head))?.behind_by === 0) {
      kept.add(commit);
    }
  }
  return kept;
}

async function decideOn(scope: Scope, tx: Db, candidate: Candidate, merged: Merged): Promise<void> {
  const facts = await factsOf(scope, tx, candidate, merged);
  const decision = decideNote(facts);
  const { id } = candidate.note;
  await record(scope, tx, {
    kind: "note_decision",
    subject: `note:${id}`,
    input: facts,
    ...decision,
  });

  const [accepted] = decision.actions;
  const { text, paths } = facts.note;
  const always = { text, paths, changed_at: scope.now() };
  if (accepted === undefined) {
    const reason = decision.reason_codes.map((code) => NOTE_REFUSALS[code]).join(" ");
    await updateNote(tx, id, { ...always, state: "refused", reason });
    return;
  }
  const { approved_by, joined_to } = accepted;
  const state = joined_to === null ? "accepted" : "joined";
  await updateNote(tx, id, { ...always, state, approved_by, joined_to });
}

async function factsOf(
  scope: Scope,
  tx: Db,
  { note, arrival }: Candidate,
  { merge, judgment, commits, secrets }: Merged,
): Promise<NoteFacts> {
  const { kind, source, author } = note;
  const files = judgment?.facts.diff.files ?? [];
  const own = new Set(note.paths);
  const isOwn = (path: string): boolean => source.type === "packet" || own.has(path);
  const paths = files.filter(({ path, status }) => status !== "removed" && isOwn(path));
  const { commit } = arrival;
  // The scan's patterns may have grown since the note was offered.
  const text = redact(note.text, secrets);
  return {
    note: {
      kind,
      text,
      source,
      author,
      paths: paths.slice(0, MAX_NOTE_PATHS).map(({ path }) => path),
    },
    arrival,
    holds_secret: text.includes(REDACTED),
    merge,
    in_change: commit === null || (commits.has(commit) && changedPaths({ files }).some(isOwn)),
    alike: await notesAlike(tx, scope.repository.id, text),
  };
}
