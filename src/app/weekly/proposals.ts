import { proposalOffers } from "../../markdown/weekly/proposals.js";
import type { Config } from "../../model/config/schema.js";
import { acceptanceOf } from "../../rules/proposals/acceptance.js";
import type { Wanted } from "../../rules/weekly/carry-over.js";
import type { ReviewFacts } from "../../rules/weekly/facts.js";
import { followOffers, needingBoxes } from "../../rules/weekly/proposal-boxes.js";
import { listProposals } from "../../store/proposals/proposals.js";
import { boxesOf, keepBox } from "../../store/weekly/boxes.js";
import { latestWeek } from "../../store/weekly/weeks.js";
import type { Scope } from "../scope.js";

/** The boxes for the proposals that wait for an answer, given the other boxes. */
export async function proposalBoxes(scope: Scope, others: readonly Wanted[]): Promise<Wanted[]> {
  const offered = await listProposals(scope.db, scope.repository.id, scope.now(), "offered");
  return needingBoxes(offered, others).flatMap(proposalOffers);
}

/** Proposals are also made and answered between two issues, and the open one follows that. */
export async function followProposals(scope: Scope): Promise<void> {
  const { db, repository } = scope;
  const current = await latestWeek(db, repository.id, { states: ["current"] });
  if (current === null) {
    return;
  }
  const known = await boxesOf(db, repository.id);
  const shown = known.filter(({ week, state }) => week === current.week && state !== "lapsed");
  for (const box of followOffers(known, await proposalBoxes(scope, shown), current.week)) {
    await keepBox(db, repository.id, box);
  }
}

/** A change of tier is suggested only after a new answer, so that it is not said every week. */
export async function proposalFacts(
  { db, repository, now }: Scope,
  config: Config,
  since: string,
): Promise<ReviewFacts["proposals"]> {
  const all = await listProposals(db, repository.id, now());
  const answered = all.filter(({ decided_at }) => decided_at !== null && decided_at > since);
  return {
    filed: all.filter(
      ({ state, decided_by, unit }) =>
        state === "filed" && decided_by === null && unit !== null && unit.filed_at > since,
    ),
    acceptance: acceptanceOf(all, config.proposals, now()).filter((acceptance) =>
      answered.some(({ family }) => family === acceptance.family),
    ),
  };
}
