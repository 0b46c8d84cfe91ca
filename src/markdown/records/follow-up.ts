import { DAY_MS } from "../../model/config/duration.js";
import { HORIZON_DAYS } from "../../model/unit.js";
import { isNoAnswer, isPlaceholder } from "../../rules/fields/answers.js";
import { inline } from "../gate/inline.js";
import { listItems } from "../source/items.js";
import { labelOn } from "../source/labels.js";
import { clip, oneLine } from "../text.js";
import { answerTo, type WrittenRecord } from "./read.js";

const LONGEST_ANSWER = 1000;
const LONGEST_TITLE = 100;

export interface Occasion {
  /** The record's. */
  number: number;
  today: string;
  due_on: string;
}

/** A complete unit. That of a record about people only points to it. */
export function followUpUnit(
  { kind, values, confidential }: WrittenRecord,
  { number, today, due_on }: Occasion,
): { title: string; body: string; labels: string[] } {
  const followUp = kind.follow_up || null;
  const quoted = (name: string | null | undefined): string | null =>
    confidential ? null : flattened(answerTo(values, name) ?? "");
  const objective = quoted(followUp?.objective);
  const pointer = quoted(followUp?.next_pointer);
  const owner = quoted("Owner");
  const sections = {
    Objective: objective ? inert(objective) : `What #${number} sets out has been carried out.`,
    "Next pointer": pointer ? inert(pointer) : `Read #${number}, and take its first step.`,
    Horizon: horizonFor((Date.parse(due_on) - Date.parse(today)) / DAY_MS),
    "Due date": due_on,
    Owner: owner && inert(owner),
    Origin: `The record #${number} was accepted.`,
  };
  return {
    title: clip(oneLine(pointer ?? `Carry out #${number}`), LONGEST_TITLE),
    body: Object.entries(sections)
      .flatMap(([name, answer]) => (answer ? `### ${name}\n\n${answer}` : []))
      .join("\n\n"),
    labels: ["unit:case"],
  };
}

/** An answer on one line, or null when a unit would take that for none. */
function flattened(answer: string): string | null {
  const parts = /^\s*(?:[-*+]|\d+[.)]) /.test(answer)
    ? listItems(answer).map((item) => item.text)
    : [answer];
  const line = clip(parts.join("; ").replace(/\s+/g, " ").trim(), LONGEST_ANSWER);
  return isNoAnswer(line) || isPlaceholder(line) ? null : line;
}

/** "Scope: the importer" must not start a field of the unit. */
function inert(line: string): string {
  const escaped = inline(line);
  return labelOn(escaped) === null ? escaped : escaped.replace(/[:：]/, " –");
}

function horizonFor(days: number): string {
  const fitting = Object.entries(HORIZON_DAYS).find(([, most]) => days <= most);
  return fitting?.[0] ?? "1-4-weeks";
}
