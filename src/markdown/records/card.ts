import type { JudgedRecord, NamedUse } from "../../model/records/record.js";
import { fitSections } from "../fit.js";
import { answerQuestions, gapQuestions } from "../gaps.js";
import { inline, value, values } from "../gate/inline.js";
import { clip, text } from "../text.js";
import type { WrittenRecord } from "./read.js";

/** Room for the marker. */
const CARD_BYTES = 60_000;

const RULINGS = { free: "is free", review: "needs review" } as const;

/** The one comment on a record. It alone may quote one about people: the same readers see both. */
export function recordCard(record: WrittenRecord, judged: JudgedRecord): string {
  const asks = judged.open && judged.missing_fields.length > 0;
  return fitSections(
    [
      { priority: 3, markdown: headline(record, judged) },
      { priority: 1, markdown: asks ? gapQuestions(record.gaps, "the description") : "" },
      { priority: 2, markdown: summary(record, judged) },
      { priority: 3, markdown: footer(record) },
    ],
    { maxBytes: CARD_BYTES },
  );
}

function headline({ kind, gaps }: WrittenRecord, judged: JudgedRecord): string {
  const { verdict, open, reasons, missing_fields } = judged;
  const state = (words: string): string =>
    `**${text(clip(kind.title, 100))} record: ${words} (${verdict}).**`;
  const [first] = reasons;
  if (first === undefined) {
    const held =
      "Next: someone with write access comments `/approve` to open its follow-up, as its author has none.";
    return judged.follow_up_held ? `${state("accepted")} ${held}` : state("accepted");
  }
  const why = reasons.map(({ message }) => inline(message)).join(" ");
  if (verdict === "REJECT") {
    return `${state("refused")} ${why}\n\nNext: ${inline(first.next_step)}`;
  }
  if (!open) {
    return `${state("closed, never accepted as it stands")} ${why}`;
  }
  return missing_fields.length > 0
    ? `${state("incomplete")} Next: ${answerQuestions(gaps.length)}`
    : `${state("waiting for approval")} ${why}\n\nNext: ${inline(first.next_step)}`;
}

function summary({ use }: WrittenRecord, judged: JudgedRecord): string {
  const { verdict, lane, approved_by, follow_up } = judged;
  const stands = verdict !== "REJECT";
  const rows = {
    Lane: stands && lane,
    Use: stands && useInWords(use),
    "Approved by":
      stands && approved_by.length > 0 && `${values(approved_by)}, until the record is edited`,
    "Follow-up": follow_up && `#${follow_up.number}, due ${follow_up.due_on}`,
  };
  return Object.entries(rows)
    .flatMap(([name, words]) => (words ? `- **${name}:** ${words}` : []))
    .join("\n");
}

function useInWords(use: NamedUse | null): string | null {
  if (use === null || use.ruling === "forbidden") {
    return null;
  }
  return `it names ${value(use.phrase)}, which ${RULINGS[use.ruling]}`;
}

function footer({ confidential }: WrittenRecord): string {
  const secrecy = confidential
    ? " It stores none of this record's words, and never treats it as a unit."
    : "";
  return `<sub>Proofgate keeps this card up to date.${secrecy}</sub>`;
}
