import type { Decision } from "../../model/gate/decision.js";
import { prose } from "../../rules/gate/words.js";
import { fitSections } from "../fit.js";
import { clip, code, codeBlock, link, oneLine } from "../text.js";
import { endpointTable, logSections } from "./endpoints.js";
import { headline, overrideSection, reasonList, verdictWords } from "./verdict.js";

/** GitHub publishes no limit. It shows the title on one line beside the check's name. */
const MAX_TITLE = 200;
const MAX_CAUSE = 4_000;

export interface CheckOutput {
  title: string;
  summary: string;
}

export interface CheckContext {
  ledger_head: { sequence: number; hash: string } | null;
  comment_url: string | null;
}

/** For a pull request's check, and for a merge group's. */
export function checkOutput(
  decision: Decision,
  { ledger_head, comment_url }: CheckContext,
): CheckOutput {
  const ledger = ledger_head && `Ledger entry ${ledger_head.sequence}: ${code(ledger_head.hash)}`;
  return {
    title: titleOf(decision),
    summary: fitSections([
      { priority: 3, markdown: headline(decision, "None. This check holds nothing back.") },
      { priority: 1, markdown: overrideSection(decision) },
      { priority: 1, markdown: reasonList(decision) },
      { priority: 1, markdown: endpointTable(decision.endpoints, null) },
      ...logSections(decision.endpoints).map((markdown) => ({ priority: 1, markdown })),
      {
        priority: 2,
        markdown: comment_url ? `${link("The evidence comment", comment_url)} has the rest.` : "",
      },
      { priority: 2, markdown: ledger ?? "" },
    ]),
  };
}

/** For an error inside the App, which leaves the check unpassed. */
export function errorOutput(cause: string): CheckOutput {
  return {
    title: clip(`Proofgate could not judge this commit: ${oneLine(prose(cause))}`, MAX_TITLE),
    summary: [
      "⚠️ **No verdict: Proofgate met an error of its own.** Next step: Comment `/proofgate recheck` on the pull request. If the error comes back, show it to whoever runs the App.",
      codeBlock(clip(cause, MAX_CAUSE)),
      "This says nothing about the change. The check stays unpassed until the change can be judged.",
    ].join("\n\n"),
  };
}

function titleOf(decision: Decision): string {
  const [first] = decision.reasons;
  if (first === undefined) {
    return verdictWords(decision);
  }
  const title = `${decision.verdict} (${first.code}): ${first.next_step.replaceAll("`", "")}`;
  return clip(oneLine(title), MAX_TITLE);
}
