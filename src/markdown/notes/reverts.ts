import type { PullThread } from "../../model/thread.js";
import { issueNumbers } from "../links.js";
import { scanLines } from "../source/lines.js";

const REVERT_BRANCH = /^revert-(?<number>[1-9]\d{0,8})-/;
const REVERT_LINE = /^(?:this )?reverts:? (?<references>(?:\S*#\d{1,9}(?:,? and |, | )?){1,20})/i;
const REVERT_COMMIT = /^\W{0,4}This reverts commit (?<commit>[0-9a-f]{7,40})\b/gm;

/** What a pull request takes back, as GitHub's button and the App write it: its branch or "Reverts #N". */
export function revertedPulls(
  { head_ref, body }: Pick<PullThread, "head_ref" | "body">,
  repoFullName: string,
): number[] {
  const named = scanLines(body)
    .filter(({ kind }) => kind === "prose")
    .flatMap(({ text }) => REVERT_LINE.exec(text.trim())?.groups?.references ?? [])
    .flatMap((references) => issueNumbers(references, repoFullName).own);
  const branched = REVERT_BRANCH.exec(head_ref)?.groups?.number;
  return [...new Set([...named, ...(branched === undefined ? [] : [Number(branched)])])];
}

/** The commits that a message says it takes back, as `git revert` writes it: in short with `--reference`. */
export function revertedCommits(message: string): string[] {
  return [...message.matchAll(REVERT_COMMIT)].flatMap(({ groups }) => groups?.commit ?? []);
}
