import { z } from "zod";
import { type AttemptOutcome, counts } from "../../../model/agent/attempt.js";
import { nextChain } from "../loop/chain.js";
import { loopFactsSchema, type Tried } from "../loop/facts.js";

export const errandFactsSchema = z.object({
  /** The unit is open, and so is the pull request to review. */
  open: z.boolean(),
  /** The text or the head is still the one that the command covers. */
  unchanged: z.boolean(),
  /** Null when the configuration has no `agents:`. */
  agents: z.object({ chain: z.array(z.string()), max_attempts: z.number() }).nullable(),
  /** Those for this command. */
  attempts: loopFactsSchema.shape.attempts,
});
export type ErrandFacts = z.infer<typeof errandFactsSchema>;

export type ErrandCode =
  "start" | "running" | "delivered" | "failed" | "closed" | "agents_off" | "changed";

export interface ErrandDecision {
  verdict: "ACCEPT" | "DEGRADE";
  reason_codes: [ErrandCode];
  missing_fields: [];
  actions: ({ type: "start"; chain: string[] } | { type: "cancel" })[];
}

/** No answer came, so another agent may try. After any other end, a person decides. */
const HANDS_OVER: readonly AttemptOutcome[] = ["invalid_result", "timed_out", "quota"];

/** Whether a command for a plan or a review starts an attempt now, or stops one. */
export function decideErrand(facts: ErrandFacts): ErrandDecision {
  const chain = nextChain(facts.agents?.chain ?? [], facts.attempts);
  const code = codeOf(facts, chain);
  const isRunning = facts.attempts.at(-1)?.outcome === null;
  return {
    verdict: ["start", "running", "delivered"].includes(code) ? "ACCEPT" : "DEGRADE",
    reason_codes: [code],
    missing_fields: [],
    actions: [
      ...(code === "start" ? [{ type: "start", chain } as const] : []),
      ...(isRunning && code !== "running" ? [{ type: "cancel" } as const] : []),
    ],
  };
}

function codeOf(facts: ErrandFacts, chain: readonly string[]): ErrandCode {
  const { attempts, agents } = facts;
  const last = attempts.at(-1);
  if (last?.outcome === "delivered") {
    return "delivered";
  }
  if (!facts.open) {
    return "closed";
  }
  if (agents === null) {
    return "agents_off";
  }
  if (last?.outcome === null) {
    return "running";
  }
  const isSpent = chain.length === 0 || attempts.filter(counts).length >= agents.max_attempts;
  if (last !== undefined && (isSpent || !leavesItOpen(last))) {
    return "failed";
  }
  return facts.unchanged ? "start" : "changed";
}

/** One that the App itself stopped has nothing for a person to mend, and goes on afterwards. */
function leavesItOpen({ outcome, fix }: Tried): boolean {
  return outcome === "cancelled" ? fix === null : HANDS_OVER.some((each) => each === outcome);
}
