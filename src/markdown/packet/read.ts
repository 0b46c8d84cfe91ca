import type { FieldValues, Gap } from "../../model/field.js";
import { hasLabel, type IssueFacts } from "../../model/issue.js";
import { MAX_HYPOTHESES, PACKET_LABEL, type Packet, type PacketKey } from "../../model/packet.js";
import { isPlaceholder } from "../../rules/fields/answers.js";
import { gapIn, withOptional } from "../../rules/fields/check.js";
import { PACKET_CONTRACT } from "../../rules/packet/contract.js";
import { parseFields } from "../fields.js";
import { itemsOrRows } from "../source/items.js";
import { clip } from "../text.js";

const NAMED_RESULT = /\b(?:result|outcome)s?\b[*_]*\s?[:=]/i;
/** Any of the ways in which people set a result apart from what they tried. */
const RESULT_MARK = /→|⇒|[-=]>|[:;] | [–—|-] |\b(?=confirmed|refuted|ruled out)/i;

/** Null when the issue lacks the `debug-packet` label. */
export function readPacket(issue: IssueFacts): Packet | null {
  if (!hasLabel(issue.labels, PACKET_LABEL)) {
    return null;
  }
  const open = issue.state === "open";
  const contract = open ? PACKET_CONTRACT : withOptional(PACKET_CONTRACT, "next_pointer");
  const { values, gaps } = parseFields(issue.body, contract);
  return {
    number: issue.number,
    url: issue.url,
    open,
    fields: values,
    gaps: [...gaps, ...hypothesisGaps(values.hypotheses), ...experimentGaps(values.experiments)],
  };
}

/** The packet fields in the lines under a `/debug-packet` command. */
export function typedPacketFields(commandBody: string): FieldValues<PacketKey> {
  return parseFields(commandBody, PACKET_CONTRACT).values;
}

function hypothesisGaps(value = ""): Gap[] {
  const count = entriesOf(value).length;
  const question = `There are ${count}, and ${MAX_HYPOTHESES} is the most. Which are likeliest? Reproduce, then vary one thing at a time.`;
  return count > MAX_HYPOTHESES ? [gapIn("Hypotheses", question)] : [];
}

function experimentGaps(value = ""): Gap[] {
  const unfinished = entriesOf(value).find((experiment) => !hasResult(experiment));
  if (unfinished === undefined) {
    return [];
  }
  const question = `What came of "${clip(unfinished, 80)}"? End it with "Result:" and what happened.`;
  return [gapIn("Experiments", question)];
}

/** A `Result:` on a line of its own belongs to the entry above. */
function entriesOf(value: string): string[] {
  const entries: string[] = [];
  for (const item of itemsOrRows(value)) {
    const continues = /^[*_]*(?:result|outcome|evidence)[*_]*:/i.test(item) && entries.length > 0;
    entries.push(continues ? `${entries.pop()} ${item}` : item);
  }
  return entries;
}

function hasResult(experiment: string): boolean {
  const mark = NAMED_RESULT.exec(experiment) ?? RESULT_MARK.exec(experiment);
  return mark !== null && !isPlaceholder(experiment.slice(mark.index + mark[0].length));
}
