import type { Attempt, Suppression } from "../../model/agent/attempt.js";
import type { AgentResult } from "../../model/agent/result.js";
import { counted } from "../../rules/status/wording.js";
import { values } from "../gate/inline.js";
import { clip, text } from "../text.js";

const ITEMS = 10;
const ITEM_LENGTH = 400;
const SUMMARY_LENGTH = 1_500;

const LISTS = [
  ["done", "Done"],
  ["tests_run", "Tests that it says it ran"],
  ["decisions", "Decisions"],
  ["risks", "Risks"],
  ["blockers", "Blockers"],
  ["manual_steps", "Manual steps"],
] as const;

const SUPPRESSIONS: [Suppression["kind"], string][] = [
  ["lint", "lint suppression"],
  ["type", "type suppression"],
  ["skipped_test", "skipped test"],
];

/** As much of one of a result's lists as people get to read. */
export function shownItems(items: readonly string[]): string[] {
  return items.slice(0, ITEMS).map((item) => clip(item, ITEM_LENGTH));
}

/** A quotation, so that nothing in it is read as a field, a command or a link to a unit. */
export function claimed(result: AgentResult): string {
  const lists = LISTS.filter(([key]) => result[key].length > 0).map(([key, name]) => {
    const items = shownItems(result[key]).map((item) => `- ${text(item)}`);
    const more = result[key].length - items.length;
    return [`**${name}**`, ...items, ...(more > 0 ? [`- and ${more} more`] : [])].join("\n");
  });
  const next = result.status !== "complete" && result.next_step;
  return quoted([
    text(clip(result.summary, SUMMARY_LENGTH)),
    ...lists,
    ...(next ? [`**Next step:** ${text(clip(next, ITEM_LENGTH))}`] : []),
  ]);
}

export function quoted(blocks: readonly string[]): string {
  const lines = blocks.join("\n\n").split("\n");
  return lines.map((line) => `> ${line}`.trimEnd()).join("\n");
}

/** What the App itself saw in an attempt's change, a line of Markdown each. */
export function findings({ commit, result, guard_denials }: Attempt): string[] {
  const added = SUPPRESSIONS.flatMap(([kind, noun]) => {
    const places = (commit?.suppressions ?? []).filter((each) => each.kind === kind);
    const where = values(places.map(({ path, line }) => `${path}:${line}`));
    return places.length === 0 ? [] : [`**It added ${counted(places.length, noun)}:** ${where}`];
  });
  const told = result?.files_changed.join("\n") ?? "";
  const untold = (commit?.paths ?? []).filter((path) => !told.includes(path));
  return [
    ...added,
    ...(untold.length > 0 ? [`It changed ${values(untold)} without saying so.`] : []),
    ...(guard_denials ? [`The guard denied ${counted(guard_denials, "tool call")}.`] : []),
  ];
}
