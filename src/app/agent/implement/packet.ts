import { type Attempt, implementing } from "../../../model/agent/attempt.js";
import type { LoopDecision } from "../../../rules/agent/loop/facts.js";
import { keepAttempt } from "../../../store/agent/attempts.js";
import { endpointsFor } from "../../issue/context.js";
import { describeFailure, historyOf } from "../../packets/draft.js";
import { ensurePacket } from "../../packets/open.js";
import type { Scope } from "../../scope.js";
import type { Situation } from "../situation.js";

/** Opens the one debug packet for a round that the agents gave up, and gives its number. */
export async function packetForRound(
  scope: Scope,
  situation: Situation,
  decision: LoopDecision,
): Promise<number | null> {
  const { unit } = situation;
  const attempts = implementing(situation.attempts);
  const last = attempts.at(-1);
  if (last === undefined || last.packet_number !== null) {
    return last?.packet_number ?? null;
  }
  const round = attempts.filter((attempt) => attempt.round === last.round);
  const { number } = await ensurePacket(scope, `issue:${unit.number}`, {
    ...(await failureOf(scope, situation)),
    intro: `Proofgate drafted this because the coding agent could not finish #${unit.number}. It holds no merge.`,
    symptom: `Unit ${unit.number}: ${decision.message}`,
    origin: { number: unit.number },
    typed: {
      experiments: round.map(experiment).join("\n"),
      next_pointer: decision.next_step ?? "",
    },
    drafted_by_app: true,
  });
  await keepAttempt(scope.db, scope.repository.id, { ...last, packet_number: number });
  return number;
}

/** The first check that fails on the agent's pull request, if one does. */
async function failureOf(scope: Scope, situation: Situation): ReturnType<typeof describeFailure> {
  const { unit, branch, default_branch } = situation;
  const targets = branch?.pull?.state === "open" ? endpointsFor(situation, unit) : [];
  for (const target of targets) {
    const failure = {
      target,
      subject: `pull:${branch?.pull?.number}`,
      base: default_branch?.commit ?? null,
    };
    const [latest] = await historyOf(scope, failure);
    if (latest?.result?.status === "FAIL") {
      return describeFailure(scope, failure);
    }
  }
  return { project_id: unit.project_id, context: [], repro: null };
}

function experiment({ number, agent, detail, violations, feedback }: Attempt): string {
  const told = feedback.map(({ summary }) => ` It was told: ${summary}`).join("");
  const found = [detail, ...violations.slice(0, 3).map(({ message }) => message)].join(" ");
  return `- Attempt ${number}${agent === null ? "" : `, by \`${agent}\``}.${told} Result: ${found}`;
}
