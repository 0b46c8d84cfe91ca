import { digestOf } from "../../model/digest.js";
import type { Box, WeeklyAction } from "../../model/weekly.js";

/** More would make it a backlog. The rest get their turn as these are decided. */
const MOST_OF_A_KIND = 5;

/** Actions that are not offered again in a later week, once they are done. */
const DONE_FOR_GOOD: ReadonlySet<WeeklyAction["type"]> = new Set(["promote_unit"]);

export type Wanted = Pick<Box, "action" | "label">;

/** The id of the proposal that a box answers. */
export function proposalIn({ action }: Wanted): string | null {
  return action.type === "accept_proposal" || action.type === "reject_proposal" ? action.id : null;
}

/**
 * The boxes to store for a week, given all that applies now, most pressing first. An open box that
 * still applies moves to that week and keeps its id, and one that doesn't lapses.
 */
export function carryOver(known: readonly Box[], offers: readonly Wanted[], week: string): Box[] {
  const undecided = known.filter(({ state }) => state === "open");
  const open = new Map(undecided.map((box) => [digestOf(box.action), box]));
  const settled = known.filter((box) => isSettled(box, week));
  const decided = new Set(settled.map(({ action }) => digestOf(action)));

  const boxes = offers
    .filter(({ action }) => !decided.has(digestOf(action)))
    .map((offer, position) => {
      const box = open.get(digestOf(offer.action)) ?? newBox(known, offer, week);
      return { ...box, label: offer.label, week, position };
    });
  const shown = choose(boxes, new Set(undecided.map(({ id }) => id)));
  const lapsed = undecided.filter((box) => !shown.some(({ id }) => id === box.id));
  return [...shown, ...lapsed.map((box): Box => ({ ...box, state: "lapsed" }))];
}

function isSettled({ state, action, week }: Box, present: string): boolean {
  const stillCounts = week === present || DONE_FOR_GOOD.has(action.type);
  return state === "accepted" || (state === "done" && stillCounts);
}

function newBox(known: readonly Box[], { action, label }: Wanted, week: string): Box {
  const id = digestOf({ action, week }).slice(0, 12);
  // One that lapsed earlier this week keeps its refusals, or those ticks would count as new.
  const refusals = known.find((box) => box.id === id)?.refusals ?? [];
  const blank = { position: 0, state: "open", ticked: null, outcome: null } as const;
  return { ...blank, id, action, label, first_week: week, week, refusals };
}

/** Those that are open already always stay, and new ones fill the room that is left. */
function choose(boxes: readonly Box[], staying: ReadonlySet<string>): Box[] {
  const chosen = boxes.filter(({ id }) => staying.has(id));
  for (const box of boxes.filter(({ id }) => !staying.has(id))) {
    const alike = chosen.filter(({ action }) => action.type === box.action.type);
    // Proposals have a quota of their own.
    if (alike.length < MOST_OF_A_KIND || proposalIn(box) !== null) {
      chosen.push(box);
    }
  }
  return chosen;
}
