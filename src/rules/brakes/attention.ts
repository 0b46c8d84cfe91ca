import type { WaitReason } from "../../model/brakes/admission.js";
import type { Breaker } from "../../model/brakes/breaker.js";
import type { Pause } from "../../model/brakes/pause.js";
import type { Attention } from "../../model/repository-status.js";
import { breakerOpen, paused } from "./waits.js";

export interface AgentFacts {
  pauses: readonly Pause[];
  breaker: Breaker;
  waiting: readonly { unit: number; reasons: readonly WaitReason[] }[];
  /** The open units whose agent can't go on without a person. */
  halted: readonly { unit: number; stage: string; message: string; next_step: string }[];
  /** Those that wait for an answer. */
  requests: readonly { request_id: string; unit: number }[];
}

/** A slot, a scope, a quiet window and an hour's or a day's budget all come by waiting. */
export function agentAttention(facts: AgentFacts): Attention[] {
  const spent = facts.waiting.flatMap(({ unit, reasons }) =>
    reasons
      .filter(({ code }) => code === "unit_budget")
      .map((reason) => about("agent_budget_spent", unit, reason)),
  );
  return [
    ...facts.pauses.map((pause) => about("agents_paused", pause.unit, paused(pause))),
    ...(facts.breaker.open ? [about("breaker_open", null, breakerOpen(null, "UTC"))] : []),
    ...spent,
    ...facts.halted.map((halt) =>
      about(halt.stage === "question" ? "agent_question" : "agent_waiting", halt.unit, halt),
    ),
    ...facts.requests.map(({ request_id, unit }) =>
      about("request_waiting", unit, {
        message: `An agent's request, \`${request_id}\`, waits for an answer.`,
        next_step: `Read it on #${unit}, and comment \`/approve ${request_id}\` there to allow it.`,
      }),
    ),
  ];
}

function about(
  code: Attention["code"],
  unit: number | null,
  { message, next_step }: Pick<Attention, "message" | "next_step">,
): Attention {
  return { code, subject: unit === null ? null : `issue:${unit}`, message, next_step };
}
