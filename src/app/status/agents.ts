import { z } from "zod";
import type { AgentFacts } from "../../rules/brakes/attention.js";
import { listUnits } from "../../store/frontier/units.js";
import { findDecision } from "../../store/gate/decisions.js";
import { openRequests } from "../../store/requests/requests.js";
import type { Db } from "../../store/tables.js";
import { usesAgents } from "../brakes/access.js";
import { type BrakesView, brakesView } from "../views/agents.js";

/** A decision of the loop after which nothing happens until a person acts. */
const haltSchema = z.object({
  verdict: z.enum(["DEGRADE", "REJECT"]),
  reason_codes: z.tuple([z.string()]),
  message: z.string(),
  next_step: z.string(),
});

export type AgentStanding = BrakesView & AgentFacts;

/** Null in a repository that has no use for agents. */
export async function readAgents(
  db: Db,
  repositoryId: number,
  now: string,
): Promise<AgentStanding | null> {
  const requests = (await openRequests(db, repositoryId)).filter(
    ({ state }) => state === "waiting",
  );
  if (requests.length === 0 && !(await usesAgents(db, repositoryId))) {
    return null;
  }
  const halted = await haltedUnits(db, repositoryId);
  return { ...(await brakesView(db, repositoryId, now)), halted, requests };
}

async function haltedUnits(db: Db, repositoryId: number): Promise<AgentFacts["halted"]> {
  const halted: AgentFacts["halted"][number][] = [];
  for (const { number: unit } of await listUnits(db, repositoryId, "open")) {
    const stored = await findDecision(db, repositoryId, `agent:${unit}`, haltSchema);
    if (stored !== null) {
      const { reason_codes, message, next_step } = stored.decision;
      halted.push({ unit, stage: reason_codes[0], message, next_step });
    }
  }
  return halted;
}
