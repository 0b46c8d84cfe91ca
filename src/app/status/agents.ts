import type { AgentFacts } from "../../rules/brakes/attention.js";
import { openRequests } from "../../store/requests/requests.js";
import type { Db } from "../../store/tables.js";
import { usesAgents } from "../brakes/access.js";
import { type BrakesView, brakesView } from "../views/agents.js";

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
  return { ...(await brakesView(db, repositoryId, now)), halted: [], requests };
}
