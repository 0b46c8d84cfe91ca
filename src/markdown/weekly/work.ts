import { counted } from "../../rules/status/wording.js";
import type { ReviewFacts } from "../../rules/weekly/facts.js";
import type { OpenUnit, Review } from "../../rules/weekly/review.js";
import { failedScheduleLine } from "../frontier/cells.js";
import { list, name, numbered, SHORT_LIST, section, sentence, title } from "./words.js";

export function workSection(review: Review): string {
  const { facts } = review;
  return section("Work in progress", [
    capLine(facts),
    list("Active", review.active, activeLine),
    list("Blocked", review.blocked, blockedLine),
    list("Overdue", review.overdue, overdueLine),
    list("Stale", review.stale, idleLine),
    list("Pull requests that the gate rejects", review.blocked_pulls, numbered),
    list("Stale pull requests", review.stale_pulls, idleLine),
    list("Promotion candidates", review.promotable, numbered),
    list("Open debug packets", facts.open_packets, ({ number, symptom }) => {
      return `#${number} ${title(symptom ?? "")}`.trimEnd();
    }),
    list(
      "Scheduled operators that fail",
      facts.frontier?.failed_schedules ?? [],
      failedScheduleLine,
    ),
    list("Flaky endpoints", facts.flaky, ({ endpoint_id, failures, runs }) => {
      return `${name(endpoint_id)} failed ${failures} of its last ${counted(runs, "run")}`;
    }),
  ]);
}

function capLine({ frontier }: ReviewFacts): string {
  if (frontier === null || frontier.wip.active + frontier.wip.waiting === 0) {
    return "";
  }
  const { active, cap, waiting } = frontier.wip;
  const queue = waiting === 0 ? "" : `, and ${waiting.toLocaleString("en")} waiting for a place`;
  return `${counted(active, "unit")} active against a cap of ${cap}${queue}.`;
}

function activeLine(unit: OpenUnit): string {
  const next = unit.next_pointer === null ? "" : ` · next: ${sentence(unit.next_pointer)}`;
  return numbered(unit) + next;
}

function blockedLine(unit: OpenUnit): string {
  const others = unit.blocked_by.slice(0, SHORT_LIST).map((number) => `#${number}`);
  const cause = others.length === 0 ? "labelled `blocked`" : `waits for ${others.join(", ")}`;
  return `${numbered(unit)} · ${cause}`;
}

function overdueLine(unit: OpenUnit): string {
  const late = unit.overdue_days ? counted(unit.overdue_days, "day") : "less than a day";
  return `${numbered(unit)} · ${late} past its horizon`;
}

function idleLine(idle: { number: number; title: string; idle_days: number }): string {
  return `${numbered(idle)} · no work for ${counted(idle.idle_days, "day")}`;
}
