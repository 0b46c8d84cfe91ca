import type { RecordKinds } from "../../model/config/records.js";
import { nearest } from "../../model/nearest.js";
import { PEOPLE_KINDS, recordLabel } from "../../model/records/labels.js";
import { PRESETS } from "../../model/records/presets.js";
import { value, values } from "../gate/inline.js";

/** For a label that names no configured kind. */
export function unknownKindCard(labelled: readonly string[], kinds: RecordKinds): string {
  const name = labelled.find((kind) => PEOPLE_KINDS.includes(kind)) ?? labelled[0] ?? "";
  const known = Object.keys(kinds);
  const guess = PRESETS.has(name) ? null : nearest(name, known);
  const entry = value(PRESETS.has(name) ? `${name}: {}` : `${name}: { fields: [Summary] }`);
  const relabel = guess === null ? "remove the label" : `label it ${value(recordLabel(guess))}`;
  const secrecy = PEOPLE_KINDS.includes(name)
    ? "An issue with this label is about a person, so it is never treated as a unit."
    : "";
  return [
    `**Not checked.** ${value(recordLabel(name))} names no kind of record in this repository. Next: ${relabel}, or add ${entry} under \`records:\` in the configuration.`,
    known.length > 0 ? `The kinds here are ${values(known)}.` : "",
    secrecy,
  ]
    .filter(Boolean)
    .join("\n\n");
}

/** Under the card of a unit or a debug packet. */
export function notARecordNotice(labelled: readonly string[]): string {
  return `**Not checked as a record.** An issue has one card, so ${values(labelled.map(recordLabel))} does nothing here. Remove it, or file the record as an issue of its own.`;
}

export function noLongerRecordCard(): string {
  return "**Not tracked.** This issue has lost its label, or the configuration no longer has `records:`. Restore that to bring its card back.";
}

/** The names come from the configuration, which allows only logins and teams. */
export function reviewRequest(reviewers: readonly string[], isAccepted: boolean): string {
  const request = isAccepted
    ? "this record was accepted. Please read it."
    : "this record is complete. Please read it, then comment `/approve` or `/reject REASON`.";
  return `${reviewers.join(" ")}: ${request}`;
}
