import type { Pause } from "../../model/brakes/pause.js";
import { paused } from "../../rules/brakes/waits.js";
import { listOf } from "../../rules/gate/words.js";
import { inline } from "../gate/inline.js";

/** With no units, the whole repository. */
export function pausedReply(units: readonly number[] | null): string {
  const undo =
    units === null
      ? "`/resume repo` undoes it."
      : "`/resume` undoes it, and `/pause repo` stops the other units too.";
  return `Agents are paused ${placeOf(units)}: their runs are cancelled and none starts. The gate keeps judging. ${undo}`;
}

/** Says so where a pause that it does not lift still stands. */
export function resumedReply(units: readonly number[] | null, others: readonly Pause[]): string {
  const wider = others.find(({ unit }) => unit === null);
  if (wider !== undefined) {
    const { message, next_step } = paused(wider);
    return inline(`No agent starts yet. ${message} ${next_step}`);
  }
  const own = others.flatMap(({ unit }) => unit ?? []);
  const rest = own.length > 0 ? ` They stay paused ${placeOf(own)}, until \`/resume\` there.` : "";
  return `Agents may run again ${placeOf(units)}.${rest}`;
}

function placeOf(units: readonly number[] | null): string {
  return units === null ? "in this repository" : `for ${listOf(units.map((unit) => `#${unit}`))}`;
}
