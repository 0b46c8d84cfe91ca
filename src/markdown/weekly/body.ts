import { LIMITS } from "../../model/limits.js";
import type { Box, WeeklyPage } from "../../model/weekly.js";
import { fitSections } from "../fit.js";
import { boxList } from "./boxes.js";

const ROOM_FOR_MARKER = 100;

export function weeklyTitle(week: string): string {
  return `Weekly review ${week}`;
}

/** `successor` is the number of a later week's issue, which has taken over the open boxes. */
export function weeklyBody(
  { lead, report }: WeeklyPage,
  boxes: readonly Box[],
  successor: number | null,
): string {
  const moved = `> [!NOTE]\n> The review goes on in #${successor}, with what was left undecided.`;
  const sections = [
    { markdown: successor === null ? "" : moved, priority: 3 },
    { markdown: lead, priority: 2 },
    { markdown: decisions(boxes), priority: 3 },
    { markdown: report, priority: 1 },
  ];
  return fitSections(sections, { maxBytes: LIMITS.markdownBytes - ROOM_FOR_MARKER });
}

function decisions(boxes: readonly Box[]): string {
  if (boxes.length === 0) {
    return "";
  }
  const advice = "Tick a box, and Proofgate carries it out. It takes write access.";
  return ["## Decisions", advice, boxList(boxes)].join("\n\n");
}
