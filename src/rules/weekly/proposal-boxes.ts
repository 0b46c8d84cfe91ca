import type { Proposal } from "../../model/proposals/proposal.js";
import type { Box } from "../../model/weekly.js";
import { staleKey } from "../proposals/signals/neglect.js";
import { carryOver, proposalIn, type Wanted } from "./carry-over.js";

/** A box that offers to archive a unit already asks what a proposal about its idleness would. */
export function needingBoxes(offered: readonly Proposal[], others: readonly Wanted[]): Proposal[] {
  const asked = others.flatMap(({ action }) =>
    action.type === "archive_unit" ? [staleKey(action)] : [],
  );
  return offered.filter(({ key }) => !asked.includes(key));
}

/** The changes that bring an issue's boxes in line with the offers, and leave the rest where they are. */
export function followOffers(
  known: readonly Box[],
  offers: readonly Wanted[],
  week: string,
): Box[] {
  const own = known.filter((box) => proposalIn(box) !== null);
  const open = new Set(own.filter(({ state }) => state === "open").map(({ id }) => id));
  const end = Math.max(-1, ...known.filter((box) => box.week === week).map((box) => box.position));
  return carryOver(own, offers, week)
    .filter(({ id, state }) => state === "lapsed" || !open.has(id))
    .map((box) => ({ ...box, position: end + 1 + box.position }));
}
