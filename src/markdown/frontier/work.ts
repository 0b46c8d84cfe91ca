import type { Frontier, FrontierUnit } from "../../model/frontier.js";
import { PRIORITY_RANKS } from "../../rules/frontier/units.js";
import { clip, someOf, table, text } from "../text.js";

const ROWS_SHOWN = 20;
const NUMBERS_SHOWN = 10;
const WAVES_SHOWN = 5;

/** The open units: the active ones as they are ranked, and of the others a few numbers. */
export function workSection(frontier: Frontier): string {
  const { units, moves, wip } = frontier;
  const byNumber = new Map(units.map((unit) => [unit.number, unit]));
  const ranked = moves.flatMap(({ unit }) => byNumber.get(unit ?? 0) ?? []);
  const rows = ranked
    .slice(0, ROWS_SHOWN)
    .map(({ number, title, mode, next_pointer }) => [
      `#${number} ${text(clip(title, 100))}`,
      mode,
      text(clip(next_pointer ?? "", 200)),
    ]);
  const ideas = units.filter(({ state }) => state === "idea");
  const waiting = ideas
    .filter(({ waiting_on_wip_cap }) => waiting_on_wip_cap)
    .sort((a, b) => PRIORITY_RANKS[a.priority] - PRIORITY_RANKS[b.priority]);
  const resting = units.filter((unit) => unit.state === "active" && !ranked.includes(unit));
  const lines = [
    ...waveLines(frontier.waves),
    listed("Also active", ranked.slice(ROWS_SHOWN)),
    listed("Set aside until their project has caught up", resting),
    listed("Waiting for a place, next first", waiting),
    listed(
      "Blocked",
      units.filter(({ state }) => state === "blocked"),
    ),
    listed(
      "With questions to answer",
      ideas.filter((unit) => !unit.waiting_on_wip_cap),
    ),
  ].filter(Boolean);
  if (rows.length + lines.length === 0) {
    return "";
  }
  return [
    `### Work: ${wip.active} active, of at most ${wip.cap}`,
    rows.length === 0 ? "" : table(["Unit", "Mode", "Next pointer"], rows),
    lines.join("\n"),
  ]
    .filter(Boolean)
    .join("\n\n");
}

function waveLines(waves: readonly number[][]): string[] {
  return waves
    .filter((wave) => wave.length > 1)
    .slice(0, WAVES_SHOWN)
    .map((wave) => `- **A wave that can run side by side:** ${numbers(wave)}`);
}

function listed(name: string, units: readonly FrontierUnit[]): string {
  return units.length === 0 ? "" : `- **${name}:** ${numbers(units.map(({ number }) => number))}`;
}

function numbers(all: readonly number[]): string {
  return someOf(all, NUMBERS_SHOWN, (number) => `#${number}`);
}
