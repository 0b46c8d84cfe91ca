import type { Attempt, AttemptOutcome, Ending } from "../../model/agent/attempt.js";
import type { Handback } from "../../model/agent/handback.js";
import type { RunOutcome } from "../../model/brakes/admission.js";
import { AGENT_WORKFLOW_PATH } from "../../model/config/paths.js";
import type { FailureClass } from "../../model/failure.js";
import type { Findings, OpRun } from "../../model/op-run.js";
import type { Operator } from "../../model/operator.js";
import type { RunFault } from "../../model/run.js";
import type { Status } from "../../model/status.js";
import { quote, sentence } from "../gate/words.js";
import { linkOf, NO_FINDINGS, soleAcceptance } from "../operators/conclude.js";

interface Meaning {
  /** As a card shows it. */
  words: string;
  status: Status;
  for_brakes: RunOutcome;
  failure?: FailureClass;
}

export const OUTCOMES: Record<AttemptOutcome, Meaning> = {
  committed: { words: "committed", status: "PASS", for_brakes: "succeeded" },
  delivered: { words: "delivered", status: "PASS", for_brakes: "succeeded" },
  partial: { words: "partial", status: "WARN", for_brakes: "succeeded" },
  question: { words: "question", status: "WARN", for_brakes: "succeeded" },
  blocked: { words: "blocked", status: "FAIL", for_brakes: "failed" },
  no_change: { words: "no change", status: "FAIL", for_brakes: "failed" },
  refused: { words: "refused", status: "FAIL", for_brakes: "failed", failure: "scope_policy" },
  invalid_result: {
    words: "no valid result",
    status: "FAIL",
    for_brakes: "failed",
    failure: "validation_failure",
  },
  timed_out: {
    words: "ran past a limit",
    status: "FAIL",
    for_brakes: "failed",
    failure: "timeout",
  },
  quota: { words: "out of quota", status: "FAIL", for_brakes: "quota", failure: "infra" },
  lost: { words: "run failed", status: "FAIL", for_brakes: "failed", failure: "infra" },
  not_started: {
    words: "not started",
    status: "FAIL",
    for_brakes: "not_run",
    failure: "dependency_missing",
  },
  outdated: { words: "discarded", status: "WARN", for_brakes: "cancelled" },
  cancelled: { words: "cancelled", status: "WARN", for_brakes: "cancelled" },
};

/** An agent that calls its work partial has got somewhere only if it left a commit. */
export function outcomeForBrakes({
  outcome,
  commit,
  run_url,
}: Pick<Attempt, "commit" | "run_url"> & { outcome: AttemptOutcome }): RunOutcome {
  if (outcome === "cancelled" && run_url === null) {
    return "not_run";
  }
  return outcome === "partial" && commit === null ? "failed" : OUTCOMES[outcome].for_brakes;
}

export const STOPPED: Ending = {
  outcome: "cancelled",
  detail: "It was stopped, and nothing that it did was used.",
};

type Fault = Pick<RunFault, "cause">;
type Asked = Pick<Attempt, "operator">;

export function askAgain({ operator }: Asked): string {
  return `comment \`/run ${operator}\``;
}

function cancelledByHand(attempt: Asked): Ending {
  const fix = `To start again, ${askAgain(attempt)}.`;
  return { outcome: "cancelled", detail: "Someone cancelled its workflow run.", fix };
}

/** For a run that GitHub refused to start. */
export function endingUnsent(attempt: Asked, { cause }: Fault): Ending {
  const fix = `See that Actions are on, and that the default branch has \`${AGENT_WORKFLOW_PATH}\` as \`proofgate init\` writes it. Then ${askAgain(attempt)}.`;
  return { outcome: "not_started", detail: sentence(cause), fix };
}

/** For a run that handed nothing back. `conclusion` is GitHub's, if it gave one. */
export function endingOfFault(attempt: Asked, fault: Fault, conclusion: string | null): Ending {
  switch (conclusion) {
    case "cancelled":
      return cancelledByHand(attempt);
    case "skipped":
      return {
        outcome: "not_started",
        detail:
          "The agent workflow skipped its job, since it could not tell that the App had started it.",
        fix: `Set the repository variable \`PROOFGATE_ACTOR\` to the App's login, then ${askAgain(attempt)}.`,
      };
    case "startup_failure":
      return endingUnsent(attempt, fault);
    default:
      return { outcome: "lost", detail: sentence(fault.cause) };
  }
}

/** Null when an agent ran to some end, so that there is something to judge. */
export function endingWithoutAgent(
  attempt: Asked,
  { ending, problem, skipped }: Handback,
): Ending | null {
  switch (ending) {
    case "interrupted":
      return cancelledByHand(attempt);
    case "no_agent": {
      const reasons = skipped.map(({ agent, reason }) => `${quote(agent)}: ${sentence(reason)}`);
      return {
        outcome: "not_started",
        detail: `Every agent was skipped. ${reasons.join(" ")}`,
        fix: `Give \`${AGENT_WORKFLOW_PATH}\` an agent's CLI and its key, then ${askAgain(attempt)}.`,
      };
    }
    case "not_started":
      return {
        outcome: "not_started",
        detail: sentence(problem ?? "The work tree could not be prepared"),
        fix: `Open the run and mend what failed, then ${askAgain(attempt)}.`,
      };
    default:
      return null;
  }
}

/** An ended attempt as its OpRun's findings. */
export function attemptFindings(
  { run, operator }: { run: OpRun; operator: Operator },
  attempt: Attempt & { outcome: AttemptOutcome; ended_at: string },
): Findings {
  const { status, failure = null } = OUTCOMES[attempt.outcome];
  const { commit, pull_number, run_url, ended_at } = attempt;
  const output = (name: string, value: string): Findings["outputs"] => [
    { name, value, url: null, sha256: null },
  ];
  return {
    ...NO_FINDINGS,
    acceptance_results: soleAcceptance(operator, status, attempt.detail ?? "").map((check) => ({
      ...check,
      failure_class: failure,
    })),
    outputs: [
      ...(commit === null ? [] : output("Commit", commit.sha)),
      ...(pull_number === null ? [] : output("Pull request", `#${pull_number}`)),
    ],
    evidence_links:
      run_url === null ? [] : [linkOf(run, { source_ref: run_url, created_at: ended_at })],
    next_pointer: attempt.fix,
  };
}
