import type { Contract, FieldEntries, Gap } from "../model/field.js";
import { type CheckedFields, checkFields, gapIn } from "../rules/fields/check.js";
import { fieldNamed, labelOn } from "./source/labels.js";
import { type Line, scanLines } from "./source/lines.js";
import { findSections, sectionValue } from "./source/sections.js";

/** Reads a contract's fields from an issue or a comment: the usable answers, and the gaps. */
export function parseFields<Key extends string>(
  body: string,
  contract: Contract<Key>,
): CheckedFields<Key> {
  const lines = scanLines(body);
  const entries: FieldEntries<Key> = {};
  for (const section of findSections(lines, contract)) {
    const values = entries[section.field.key] ?? [];
    values.push(sectionValue(section));
    entries[section.field.key] = values;
  }
  const { values, gaps } = checkFields(entries, contract);
  const hidden = swallowedFields(lines, contract);
  const rest = gaps.filter((gap) => !hidden.some(({ field }) => field === gap.field));
  return { values, gaps: [...hidden, ...rest] };
}

/** A fence that was left open must not make the fields below it vanish without a word. */
function swallowedFields(lines: readonly Line[], contract: Contract): Gap[] {
  const names = lines.flatMap((line) => {
    const label = line.swallowed ? labelOn(line.raw) : null;
    return (label === null ? undefined : fieldNamed(label.name, contract)?.name) ?? [];
  });
  const question =
    "It is inside a code block, comment or HTML tag that is never closed. Where should that end?";
  return [...new Set(names)].map((name) => gapIn(name, question));
}
