import { type CommandRecord, commandKey } from "../../../model/command-record.js";
import { digestOf } from "../../../model/digest.js";
import type { IssueFacts } from "../../../model/issue.js";
import type { Unit } from "../../../model/unit.js";
import { AGENT_MODES } from "../../operators/by-agents.js";

/** The operators that only read, and end with one answer. */
export const ERRANDS = ["Plan", "Review"] as const;
export type Errand = (typeof ERRANDS)[number];

/** A `/run Plan` or a `/run Review` that was taken. */
export interface ErrandOrder {
  key: string;
  login: string;
  /** All that the command vouches for: the mark of the unit's text, or the pull request's head. */
  covers: string;
}

export interface ReviewOrder extends ErrandOrder {
  pull: number;
  /** Where the diff starts. Null for a change that shares no history with its base. */
  merge_base: string | null;
}

const PLAN_MARK = "plan:";
const REVIEW_MARK = "review:";

/** What `/run Plan` is about: the text that its writer read. */
export function planMark({ title, body }: Pick<IssueFacts, "title" | "body">): string {
  return PLAN_MARK + digestOf({ title, body });
}

/** What `/run Review` is about: the unit whose plan and budget it goes by. */
export function reviewMark(unit: number): string {
  return REVIEW_MARK + unit;
}

/** Such a `/run` asks for a reading, so it is no leave to run a fork's code. */
export function asksForReview({ command, about }: CommandRecord): boolean {
  return command.name === "run" && about?.startsWith(REVIEW_MARK) === true;
}

/** Whether a unit is so rough that its card should tell of `/run Plan`. */
export function invitesPlan({ open, objective, mode }: Unit): boolean {
  return open && objective === null && AGENT_MODES.includes(mode.name);
}

/** The latest on a unit's issue. */
export function planOrder(history: readonly CommandRecord[]): ErrandOrder | null {
  const record = runsIn(history).findLast(({ about }) => about?.startsWith(PLAN_MARK));
  return record?.about ? orderOf(record, record.about) : null;
}

/** Those on a pull request, oldest first. */
export function reviewOrders(
  history: readonly CommandRecord[],
  pull: number,
  unit: number,
): ReviewOrder[] {
  return runsIn(history).flatMap((record) => {
    const { about, binding } = record;
    return about === reviewMark(unit) && binding !== null
      ? { ...orderOf(record, binding.head), pull, merge_base: binding.merge_base }
      : [];
  });
}

function runsIn(history: readonly CommandRecord[]): CommandRecord[] {
  return history.filter(({ command, refused }) => command.name === "run" && !refused);
}

function orderOf(record: CommandRecord, covers: string): ErrandOrder {
  return { key: commandKey(record), login: record.post.author.login, covers };
}
