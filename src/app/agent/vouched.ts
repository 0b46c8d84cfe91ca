import type { BriefFacts, Said } from "../../markdown/agent/brief.js";
import { ownWords, trustedWords } from "../../markdown/agent/words.js";
import type { Remark } from "../../model/agent/remark.js";
import { unitPlanDigest } from "../../model/unit.js";
import type { Scope } from "../scope.js";
import type { Situation } from "./situation.js";
import { handsOn, writerIds } from "./writers.js";

/** How many of the latest comments a brief holds. */
export const COMMENTS_TOLD = 20;

/** An approval vouches for the objective, the scope and the acceptance, whoever wrote them. */
export function isApproved({ unit, approval }: Situation): boolean {
  return approval?.plan_digest === unitPlanDigest(unit);
}

/** An approval covers the plan alone, so the title and the rest need authors who can write. */
export function descriptionOf({ issue, by_writers }: Situation): BriefFacts["description"] {
  return by_writers ? { title: issue.title, body: ownWords(issue.body) } : null;
}

/** What people with write access say in these comments. */
export async function saidIn(scope: Scope, comments: readonly Remark[]): Promise<Said[]> {
  const writers = await writerIds(scope, handsOn(comments));
  return comments
    .map((comment) => ({
      login: comment.author?.login ?? "",
      words: trustedWords(comment, writers),
    }))
    .filter(({ words }) => words !== "");
}
