import type { Move } from "../../model/frontier.js";
import { WORST_FIRST } from "../../model/status.js";
import type { WeeklyPage } from "../../model/weekly.js";
import { dayOf } from "../../rules/frontier/days.js";
import { counted } from "../../rules/status/wording.js";
import type { ReviewFacts } from "../../rules/weekly/facts.js";
import type { Review } from "../../rules/weekly/review.js";
import { fitSections } from "../fit.js";
import { weeklyOutcomes } from "../outcomes/weekly.js";
import { STATUS_MARKS } from "../status.js";
import { clip, code } from "../text.js";
import { costSection } from "./cost.js";
import { frontierSection } from "./frontier.js";
import { proposalsSection } from "./proposals.js";
import { bypasses, exceptionsSection, shippedSection } from "./shipped.js";
import { name, section, sentence } from "./words.js";
import { workSection } from "./work.js";

/** The rest of GitHub's limit is kept for the lead and the boxes, which must never be cut. */
const REPORT_BYTES = 40_000;
const MAX_COMMAND = 200;
const CUT =
  "_Shortened to fit GitHub's size limit. `proofgate ledger export` has the whole record._";

/** The lead says how things stand and what to do. The boxes go between it and the report. */
export function weeklyPage(review: Review): WeeklyPage {
  const targets = review.targets.map((move, index) => `${index + 1}. ${targetLine(move)}`);
  const nothing = "1. Nothing waits. Choose the next piece of work, and open a unit for it.";
  const lead = [headline(review), section("This week", [targets.join("\n") || nothing])];
  const sections = [
    { markdown: exceptionsSection(review), priority: 1 },
    { markdown: frontierSection(review), priority: 2 },
    { markdown: shippedSection(review), priority: 1 },
    { markdown: section("Outcomes", [weeklyOutcomes(review.facts.outcomes)]), priority: 1 },
    { markdown: proposalsSection(review), priority: 2 },
    { markdown: workSection(review), priority: 1 },
    { markdown: costSection(review), priority: 2 },
    { markdown: footer(review.facts), priority: 3 },
  ];
  return {
    lead: lead.filter((block) => block !== "").join("\n\n"),
    report: fitSections(sections, { maxBytes: REPORT_BYTES, notice: CUT }),
  };
}

function headline(review: Review): string {
  const { frontier, landed, overrides } = review.facts;
  const statuses = (frontier?.projects ?? []).map(({ derived_status }) => derived_status);
  const standing = WORST_FIRST.flatMap((status) => {
    const amount = statuses.filter((each) => each === status).length;
    return amount === 0 ? [] : [`**${STATUS_MARKS[status]}** ${counted(amount, "project")}`];
  });
  const merges = landed.filter(({ pull }) => pull !== null).length;
  const round = bypasses(review).length;
  const events = [
    merges > 0 && counted(merges, "merge"),
    overrides.length > 0 && counted(overrides.length, "override"),
    round > 0 && `${counted(round, "change")} round the gate`,
  ];
  return [...standing, ...events].filter(Boolean).join(" · ");
}

function targetLine({ project_id, unit, issue, action, why, command }: Move): string {
  if (unit !== null) {
    return `#${unit} ${sentence(why)}: **${sentence(action)}**`;
  }
  const where = issue === null ? "" : ` See #${issue}.`;
  const how = command === null ? "" : ` ${code(clip(command, MAX_COMMAND))}`;
  return `${name(project_id ?? "")}: **${sentence(action)}**${how}\n   ${sentence(why)}${where}`;
}

function footer({ since, now, timezone, ledger_head: head }: ReviewFacts): string {
  const period = `From ${dayOf(since, timezone)} to ${dayOf(now, timezone)}.`;
  const chain = head === null ? "" : ` Ledger head: entry ${head.sequence}, \`${head.hash}\`.`;
  return `---\n\n<sub>${period}${chain} Proofgate restores this text if it is edited: use a comment for notes.</sub>`;
}
