import type { Decision } from "../../model/gate/decision.js";
import type { GateFacts } from "../../model/gate/facts.js";
import type { Reason, ReasonCode } from "../../model/gate/reasons.js";
import { verdictOf } from "./reasons.js";
import { quote } from "./words.js";

/** A branch at a desk is no pull request yet, and a unit in a file no issue. */
export const DESK_NUMBER = 0;

/** Only a pull request can have these. */
const LEFT_ASIDE: readonly ReasonCode[] = [
  "approval_missing",
  "owner_approval_missing",
  "rollback_plan_missing",
];

/** Where the usual next step is a comment or a description. */
const DESK_STEPS: Partial<Record<ReasonCode, string>> = {
  unit_missing: "Give the unit's Markdown with `--unit FILE`.",
  evidence_missing: "Open a pull request: this endpoint is proven only on GitHub.",
  definition_changed:
    "Once the new version passes, open a pull request: a reviewer must approve this.",
  scope_incomplete: 'Make that change, or move the glob under "May change".',
  criteria_open: "Meet the item, and tick it if no endpoint or test proves it.",
};

type KnownAtDesk = Pick<
  GateFacts,
  "now" | "diff" | "units" | "first_configuration" | "proposal" | "outdated_endpoint_ids"
> & { head: string; base_ref: string };

/** The facts of a pull request that nobody has seen yet. */
export function deskFacts({ head, base_ref, ...known }: KnownAtDesk): GateFacts {
  return {
    ...known,
    pull: {
      number: DESK_NUMBER,
      url: "",
      title: "",
      author: null,
      draft: false,
      head,
      base_ref,
      default_branch: base_ref,
      from_outsider: false,
      from_agent_run: false,
      conflicting: false,
      rollback_plan: null,
      open_assumptions: [],
      unresolved_threads: 0,
      activity_at: known.now,
    },
    evidence: [],
    other_checks: [],
    failing_on_base: [],
    unknown_units: [],
    packets: [],
    approvals: [],
    sole_writer: false,
    owner_people: [],
    changes_requested_by: [],
    rejections: [],
    holds: [],
    overrides: [],
    run_permits: [],
    stacked_on: [],
  };
}

/** The decision with approvals left aside, in words that fit a terminal. */
export function atDesk(decision: Decision, unitFile: string | null): Decision {
  const reasons = decision.reasons
    .filter(({ code }) => !LEFT_ASIDE.includes(code))
    .map((reason) => ({ ...reason, next_step: DESK_STEPS[reason.code] ?? reason.next_step }))
    .map((reason) => (unitFile === null ? reason : namingFile(reason, unitFile)));
  return { ...decision, verdict: verdictOf(reasons), reasons };
}

function namingFile(reason: Reason, file: string): Reason {
  const number = `#${DESK_NUMBER}`;
  const renamed = (sentence: string): string =>
    sentence
      .split("`")
      .map((part, index) => (index % 2 === 0 ? part.replaceAll(number, () => quote(file)) : part))
      .join("`");
  return {
    code: reason.code,
    subject: reason.subject === number ? file : reason.subject,
    message: renamed(reason.message),
    next_step: renamed(reason.next_step),
  };
}
