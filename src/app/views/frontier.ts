import type { Frontier } from "../../model/frontier.js";
import type { Repository } from "../../model/repository.js";
import { computeFrontier } from "../../rules/frontier/frontier.js";
import type { Db } from "../../store/tables.js";
import { frontierFacts } from "../frontier/read.js";

export type Named = Pick<Repository, "id" | "full_name">;

/** The frontier without its closed units, whose number grows with the history. */
export async function openFrontier(
  db: Db,
  repository: Named,
  now: string,
): Promise<Frontier | null> {
  const facts = await frontierFacts(db, repository, now, "open");
  return facts && computeFrontier(facts);
}
