import type { Decision } from "../../model/gate/decision.js";
import type { GateFacts, Policy } from "../../model/gate/facts.js";
import { LIMITS } from "../../model/limits.js";
import { PASSING_CHECK_STATES } from "../../rules/gate/check.js";
import { sortedSet } from "../../rules/gate/order.js";
import { prose, shortSha } from "../../rules/gate/words.js";
import { fitSections } from "../fit.js";
import { code } from "../text.js";
import { approvalSection } from "./approvals.js";
import { endpointTable, logSections } from "./endpoints.js";
import { inline, values } from "./inline.js";
import { packetSection } from "./packet.js";
import { headline, obstacleHeadline, overrideSection, reasonList } from "./verdict.js";

/** Left for the marker that the writer adds. */
const MARKER_BYTES = 500;

const SHADOW_NOTICE = "Proofgate is in shadow mode here: it only reports, and holds no merge.";

export interface Extras {
  /** The next step, when a change is accepted and something else keeps it from merging. */
  obstacle?: string | null;
  /** Which past decisions a proposed configuration would have changed. */
  simulation?: string;
}

/** The one comment on a pull request. `notices` are plain lines from the App; extras are Markdown. */
export function evidenceComment(
  facts: GateFacts,
  policy: Policy,
  decision: Decision,
  notices: readonly string[],
  { obstacle, simulation = "" }: Extras = {},
): string {
  const { pull } = facts;
  const notes = [...(policy.gate.shadow ? [SHADOW_NOTICE] : []), ...notices];
  const firstLine = obstacle
    ? obstacleHeadline(obstacle)
    : headline(decision, stepAfterAccept(facts, policy, decision));
  return fitSections(
    [
      { priority: 5, markdown: firstLine },
      { priority: 3, markdown: notes.map((note) => `> ${inline(prose(note))}`).join("\n>\n") },
      { priority: 2, markdown: overrideSection(decision) },
      { priority: 2, markdown: reasonList(decision) },
      {
        priority: 2,
        markdown: endpointTable(decision.endpoints, pull.base_ref) || nothingRun(facts),
      },
      ...logSections(decision.endpoints).map((markdown) => ({ priority: 2, markdown })),
      { priority: 2, markdown: approvalSection(decision, pull.head) },
      { priority: 1, markdown: simulation },
      { priority: 1, markdown: packetSection(facts, policy, decision) },
      { priority: 4, markdown: footer(facts, decision) },
    ],
    {
      maxBytes: LIMITS.markdownBytes - MARKER_BYTES,
      notice: "_Shortened to fit GitHub's size limit. Each run's page has its whole log._",
    },
  );
}

function stepAfterAccept(
  { pull, other_checks, stacked_on }: GateFacts,
  policy: Policy,
  decision: Decision,
): string {
  if (pull.conflicting) {
    return "Resolve the conflicts with the base branch.";
  }
  if (decision.actions.some(({ type }) => type === "merge")) {
    return "None. Proofgate merges it.";
  }
  if (stacked_on.length > 0) {
    return "Merge it with the pull requests below it, or after them.";
  }
  const unpassed = other_checks.filter(({ state }) => !PASSING_CHECK_STATES.includes(state));
  if (policy.gate.auto_merge !== false && !policy.gate.shadow && unpassed.length > 0) {
    return `Proofgate merges it once these checks pass: ${values(sortedSet(unpassed.map(({ name }) => name)))}.`;
  }
  return "Merge the pull request.";
}

function nothingRun({ first_configuration }: GateFacts): string {
  return first_configuration
    ? "This is the repository's first configuration. It is validated and approved, and its checks run from the next pull request on."
    : "No check needs to run for this change.";
}

function footer({ pull }: GateFacts, decision: Decision): string {
  const stuck = decision.reasons.some((reason) => reason.code === "endpoint_failed")
    ? " Stuck? `/debug-packet` opens an issue with the repro, and `/run` runs the checks again."
    : "";
  return `Proofgate judged ${code(shortSha(pull.head))}, and keeps this comment up to date.${stuck} \`/proofgate help\` lists the commands.`;
}
