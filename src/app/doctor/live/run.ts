import { randomBytes } from "node:crypto";
import type { LiveReport, Step } from "../../../model/doctor/live.js";
import { judgeAssumptions } from "../../../rules/doctor/live/assumptions.js";
import { checkName } from "../../../rules/gate/check.js";
import { causeOf } from "../look.js";
import { cleanUp } from "./clean-up.js";
import { failEvidence, openChange, openUnit, passEvidence } from "./evidence.js";
import { approve, mergePassing, NotTried, refuseFailing, withdraw } from "./merging.js";
import type { Ground } from "./prepare.js";
import type { Names, Trial } from "./trial.js";

/** The core loop. Each step gives what it saw, and needs those before it. */
const STEPS: Record<string, (trial: Trial) => Promise<string>> = {
  unit: openUnit,
  pull_request: openChange,
  failing_evidence: failEvidence,
  refused_merge: refuseFailing,
  passing_evidence: passEvidence,
  approval: approve,
  withdrawn_pass: withdraw,
  allowed_merge: mergePassing,
};

interface TrialOptions {
  /** Ends the trial at its next wait or step. The clean-up still runs. */
  signal: AbortSignal;
  timeoutMs: number;
  onStart(tag: string): void;
  onStep(step: Step): void;
}

export async function runTrial(ground: Ground, options: TrialOptions): Promise<LiveReport> {
  const { signal, timeoutMs } = options;
  const trial: Trial = {
    ...ground,
    names: namesIn(ground),
    signal,
    timeoutMs,
    seen: { merges: {} },
    begun: new Set(),
    unit: null,
    pull: null,
    heads: [],
    pass: null,
  };
  options.onStart(trial.names.tag);
  const steps: Step[] = [];
  for (const [id, take] of Object.entries(STEPS)) {
    if (signal.aborted || steps.some(({ status }) => status === "failed")) {
      steps.push({ id, status: "not_tried", message: "The trial had stopped." });
    } else {
      const step = { id, ...(await outcomeOf(take(trial), signal)) };
      steps.push(step);
      options.onStep(step);
    }
  }
  const wasInterrupted = signal.aborted;
  const cleanup = await cleanUp(trial);
  const assumptions = judgeAssumptions(trial.seen);
  const isFine =
    [...steps, ...assumptions].every(({ status }) => status !== "failed" && status !== "broken") &&
    cleanup.left.length === 0;
  const ending = wasInterrupted ? "interrupted" : "ok";
  const repository = ground.scratch.full_name;
  return { repository, status: isFine ? ending : "failed", steps, assumptions, cleanup };
}

async function outcomeOf(taken: Promise<string>, signal: AbortSignal): Promise<Omit<Step, "id">> {
  try {
    return { status: "passed", message: await taken };
  } catch (error) {
    if (signal.aborted && error instanceof Error && error.name === "AbortError") {
      return { status: "not_tried", message: "The trial was interrupted." };
    }
    return { status: error instanceof NotTried ? "not_tried" : "failed", message: causeOf(error) };
  }
}

function namesIn({ scratch, gate }: Ground): Names {
  const tag = `proofgate-doctor-${randomBytes(3).toString("hex")}`;
  const base = `${tag}-base`;
  return {
    tag,
    unit: `Unit of ${tag}`,
    pull: `Change of ${tag}`,
    base,
    head: `${tag}-change`,
    check: checkName(base, scratch.default_branch, gate),
  };
}
