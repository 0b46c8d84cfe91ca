import { z } from "zod";
import type { Config } from "../../model/config/schema.js";
import { digestOf } from "../../model/digest.js";
import type { Contract, FieldValues, Gap } from "../../model/field.js";
import type { IssueFacts } from "../../model/issue.js";
import type { RecordKind } from "../../model/records/kind.js";
import {
  hasPeopleLabel,
  kindKey,
  labelledKinds,
  PEOPLE_KINDS,
  recordLabel,
} from "../../model/records/labels.js";
import type { NamedUse } from "../../model/records/record.js";
import { redact } from "../../model/secrets.js";
import { gapIn } from "../../rules/fields/check.js";
import { fieldKey, recordContract } from "../../rules/records/contract.js";
import { namedUse } from "../../rules/records/uses.js";
import { parseFields } from "../fields.js";
import { clip } from "../text.js";
import { scorecardGaps } from "./scorecard.js";

const daySchema = z.iso.date();

/** A record with all its words. Those of a confidential one may go only to its own card. */
export interface WrittenRecord {
  name: string;
  kind: RecordKind;
  contract: Contract;
  title: string;
  confidential: boolean;
  /** What an approval is bound to. */
  digest: string;
  values: FieldValues;
  gaps: Gap[];
  use: NamedUse | null;
  due_on: string | null;
}

/** Null when no label names a configured kind. A label about people rules out all other kinds. */
export function readRecord(issue: IssueFacts, config: Config): WrittenRecord | null {
  const labelled = labelledKinds(issue.labels);
  const confidential = hasPeopleLabel(issue.labels);
  const configured = Object.entries(config.records ?? {}).filter(([name]) =>
    labelled.includes(kindKey(name)),
  );
  const found = configured.find(([name]) => PEOPLE_KINDS.includes(name) === confidential);
  if (found === undefined) {
    return null;
  }
  const [name, kind] = found;
  const contract = recordContract(kind, config.gate);
  // Answers are stored and copied into units, so a credential is taken out first.
  const { values, gaps } = parseFields(redact(issue.body, config.secrets), contract);
  const followUp = kind.follow_up || null;
  const body = issue.body.replace(/\r\n?/g, "\n").trim();
  return {
    name,
    kind,
    contract,
    title: redact(issue.title, config.secrets),
    confidential,
    digest: digestOf({ kind: name, title: issue.title, body }),
    values,
    gaps: [
      ...kindGaps(labelled),
      ...gaps,
      ...scorecardGaps(values, kind),
      ...dayGaps(values, kind),
    ],
    use: kind.uses && namedUse(values, kind.uses),
    due_on: daySchema.safeParse(answerTo(values, followUp?.due)).data ?? null,
  };
}

/** The usable answer to the field of that name, if a field is named at all. */
export function answerTo(values: FieldValues, name: string | null | undefined): string | undefined {
  return name ? values[fieldKey(name)] : undefined;
}

function kindGaps(labelled: readonly string[]): Gap[] {
  const shown = labelled.map(recordLabel).join(" and ");
  const question = `It has the labels ${shown}. Which one holds? Remove the rest.`;
  return labelled.length > 1 ? [gapIn("Kind", question)] : [];
}

function dayGaps(values: FieldValues, { fields }: RecordKind): Gap[] {
  return fields.flatMap(({ name, type }) => {
    const answer = type === "date" ? answerTo(values, name) : undefined;
    if (answer === undefined || daySchema.safeParse(answer).success) {
      return [];
    }
    return gapIn(name, `Which day is "${clip(answer, 80)}"? Write it as YYYY-MM-DD.`);
  });
}
