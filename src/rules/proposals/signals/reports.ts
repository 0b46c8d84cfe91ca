import type { Report } from "../../../model/ingest/report.js";
import type { Signal } from "../../../model/proposals/proposal.js";
import { prose, quote } from "../../gate/words.js";
import { counted } from "../../status/wording.js";
import type { History } from "../history.js";
import { day, EVIDENCE_SHOWN, PLAIN } from "./parts.js";

const TITLE_LENGTH = 120;
/** The only word of an error that gets into a title: a short name of a class. */
const CLASS_NAME = /^(?:[A-Z][A-Za-z0-9]{0,24})?(?:Error|Exception)$/;

type Reported = Pick<History, "config" | "reports">;

/** What was sent is only ever quoted. The objective and the next pointer are the App's own words. */
export function reportSignals(history: Reported): Signal[] {
  return history.reports.map((report) => {
    const { family, fingerprint, severity, sample, last_seen_at } = report;
    const paths = sample.paths.slice(0, EVIDENCE_SHOWN).map((path) => `It names ${quote(path)}`);
    const lines = [sightingLine(history, report), ...paths];
    return {
      ...PLAIN,
      ...(family === "finding" ? findingWords(report) : errorWords(report)),
      family,
      key: `${family}:${fingerprint}`,
      severity,
      evidence: lines.map((text) => ({ text, url: null })),
      reported: {
        summary: sample.type === null ? sample.summary : headline(sample.type, sample.summary),
        detail: sample.detail,
      },
      files: sample.paths.length,
      seen_at: last_seen_at,
    };
  });
}

type Words = Pick<Signal, "title" | "objective" | "next_pointer" | "reasoning">;

function errorWords({ fingerprint, sample, count, severity }: Report): Words {
  const named = sample.type ?? sample.summary.split(":", 1).join("");
  const kind = CLASS_NAME.test(named) ? named : "error";
  const level = severity === "critical" ? ", as fatal" : "";
  return {
    title: `Fix the runtime ${kind} ${quote(fingerprint)}`,
    objective: `The runtime error ${quote(fingerprint)} no longer occurs, and a test shows why.`,
    next_pointer: "Reproduce the error from its sample, in a test that fails.",
    reasoning: `It was reported ${howOften(count)}${level}.`,
  };
}

function findingWords({ fingerprint, sample, count, severity }: Report): Words {
  const during = sample.unit === null ? "" : `, while it worked on #${sample.unit}`;
  return {
    title: `Finding: ${prose(sample.summary, TITLE_LENGTH)}`,
    objective: `The finding ${quote(fingerprint)} is checked, and is either mended or shown to be wrong.`,
    next_pointer: "Check the agent's report against the code.",
    reasoning: `An agent reported it ${howOften(count)}, as ${quote(severity)}${during}. Nothing has verified it.`,
  };
}

function sightingLine(history: Reported, report: Report): string {
  const [first, last] = [day(history, report.first_seen_at), day(history, report.last_seen_at)];
  const when = first === last ? `on ${first}` : `from ${first} to ${last}`;
  const sender = `The sample came with the token ${quote(report.sample.reporter)}`;
  return `Reported ${when}. ${sender}`;
}

function howOften(count: number): string {
  return count === 1 ? "once" : counted(count, "time");
}

function headline(type: string, message: string): string {
  return message.startsWith(type) ? message : `${type}: ${message}`;
}
