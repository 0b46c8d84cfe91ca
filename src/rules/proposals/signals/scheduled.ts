import type { Scheduled } from "../../../model/config/proposals.js";
import { digestOf } from "../../../model/digest.js";
import type { Signal } from "../../../model/proposals/proposal.js";
import { prose, quote } from "../../gate/words.js";
import type { History } from "../history.js";
import { day, PLAIN } from "./parts.js";

const DIGEST_LENGTH = 12;

/** Names one entry's timer, which starts afresh when the time that it means changes. */
export function scheduleKey({ title, cron }: Scheduled, timezone: string): string {
  return digestOf([title, cron, timezone]).slice(0, DIGEST_LENGTH);
}

export function scheduledSignals(
  history: Pick<History, "config" | "config_url" | "due">,
): Signal[] {
  const { proposals, timezone } = history.config;
  return proposals.scheduled.flatMap((entry) => {
    const due = history.due.find(({ key }) => key === scheduleKey(entry, timezone));
    if (due === undefined) {
      return [];
    }
    const source = `\`proposals.scheduled\` has it at ${quote(entry.cron)}`;
    return {
      ...PLAIN,
      family: "scheduled",
      key: `scheduled:${digestOf(entry.title).slice(0, DIGEST_LENGTH)}`,
      title: prose(entry.title).trim(),
      objective: entry.objective.trim(),
      next_pointer: entry.next_pointer ?? "Take the first step towards the objective.",
      reasoning: `It is scheduled work, and fell due on ${day(history, due.at)}.`,
      evidence: [{ text: source, url: history.config_url }],
      seen_at: due.at,
    };
  });
}
