import type { ChangedFile } from "../../model/gate/change.js";
import type { ApprovalRow } from "../../model/gate/decision.js";
import { NOTE_KINDS, type Note } from "../../model/notes/note.js";
import type { Change } from "../../model/why/trail.js";
import { shortSha } from "../../rules/gate/words.js";

/* Plain text, which the command line and the dashboard share. */

export const NO_TRAIL =
  "Proofgate has nothing on it. It knows the pull requests that it judged, the files that they changed, units, debug packets and endpoints that have run. Give a path from the repository's root.";

export function mergeWords({ state, merge, reverted_by }: Change): string {
  if (merge === null) {
    return state;
  }
  return [
    `merged on ${merge.at.slice(0, 10)} as ${shortSha(merge.commit)}${merge.by === null ? "" : ` by ${merge.by}`}`,
    merge.gate === "not_passed" && "without a pass",
    reverted_by !== null && `reverted by ${reverted_by}`,
  ]
    .filter(Boolean)
    .join(", ");
}

export function fileWords({
  path,
  previous_path,
  status,
  additions,
  deletions,
}: ChangedFile): string {
  return `${path} ${status}${previous_path === null ? "" : ` from ${previous_path}`}, +${additions} -${deletions}`;
}

export function decisionWords({
  verdict,
  lane,
  head,
  sequence,
}: NonNullable<Change["decision"]>): string {
  return `${verdict} of ${shortSha(head)} in the ${lane} lane, ledger entry ${sequence}`;
}

export function approvalWords({ login, head, state, why }: ApprovalRow): string {
  const standing = state === "counts" ? "" : ` (${state}${why === null ? "" : `: ${why}`})`;
  return `${login} approved ${shortSha(head)}${standing}`;
}

export function noteWords({ id, kind, text, state, joined_to }: Note): string {
  const standing = state === "joined" ? `joined to note ${joined_to}` : state;
  return `${NOTE_KINDS[kind]}: ${text} (note ${id}, ${standing})`;
}
