import { type AgentResult, agentResultSchema } from "../../model/agent/result.js";

export type ResultField = keyof AgentResult;

/** A line that is shaped like the start of a field. */
interface Label {
  field: ResultField;
  /** What follows the name on the same line. */
  rest: string;
  /** How surely it starts a field, and is not a line of another's text. */
  rank: number;
}

const FIELDS = agentResultSchema.keyof().options;

export const FENCE = /^\s*(?:`{3,}[^`]*|~{3,}.*)$/;
const HEADING = /^ {0,3}(#{1,6})\s/;
const LABEL =
  /^(?<indent>[ \t]{0,20})(?<hashes>#{1,6} +)?(?<bullet>[-*+] +|\d{1,2}[.)] +)?(?<bar>\| ?)?(?:\p{Extended_Pictographic}\uFE0F? ?)?(?<marks>[*_`"]{0,4})(?<name>[a-z]{1,20}(?:(?:\\?_|[ -])[a-z]{1,20})?)[*_`"]{0,4}(?: \(optional\))?(?:[ \t]{0,30}(?<separator>[:：=|]|[-–—] )(?:\k<marks>(?=\s|$))?(?<rest>.*))?$/isu;

/** Below this, a label is behind a bullet or indented, as the items of a list are. */
const AT_MARGIN = 100;

/** The lines under each field's name, once for each time that it is named. */
export function resultFields(text: string): Map<ResultField, string[][]> {
  const lines = unwrapped(text.split(/\r\n|[\r\n]/).map((line) => line.trimEnd()));
  const isProse = outsideFences(lines);
  const labels = likeliest(lines.map((line, at) => (isProse[at] ? labelOn(line) : null)));
  const fields = new Map<ResultField, string[][]>();
  let section: string[] = [];
  let level = 0;
  for (const [at, line] of lines.entries()) {
    const label = labels[at];
    const headingLevel = isProse[at] ? HEADING.exec(line)?.[1]?.length : undefined;
    if (label) {
      section = [label.rest];
      level = headingLevel ?? 6;
      const sections = fields.get(label.field) ?? [];
      sections.push(section);
      fields.set(label.field, sections);
    } else if (headingLevel !== undefined && headingLevel <= level) {
      section = [];
    } else {
      section.push(line);
    }
  }
  return fields;
}

/** Models often put the whole file in a fence. What follows the fence belongs to no field. */
function unwrapped(lines: string[]): string[] {
  const opening = lines.findIndex((line) => FENCE.test(line));
  const firstLabel = lines.findIndex((line) => labelOn(line) !== null);
  if (opening === -1 || firstLabel < opening || outsideFences(lines)[firstLabel]) {
    return lines;
  }
  const closing = lines.findLastIndex((line) => FENCE.test(line));
  return lines.with(closing, "# The end").with(opening, "");
}

function outsideFences(lines: readonly string[]): boolean[] {
  let open: string | null = null;
  return lines.map((line) => {
    const fence = FENCE.test(line) ? /`+|~+/.exec(line)?.[0] : undefined;
    if (fence === undefined) {
      return open === null;
    }
    if (open === null) {
      open = fence;
    } else if (fence.startsWith(open) && line.trim() === fence) {
      open = null;
    }
    return false;
  });
}

function labelOn(line: string): Label | null {
  const parts = LABEL.exec(line)?.groups ?? {};
  const { indent = "", hashes, bullet, bar, marks, name = "", separator, rest = "" } = parts;
  const field = fieldNamed(name);
  const isCapitals = name === name.toUpperCase();
  const standsOut = isCapitals || Boolean(hashes || marks);
  if (field === undefined || !(separator || standsOut)) {
    return null;
  }
  const isNested = hashes === undefined && (bullet !== undefined || indent.length > 1);
  return {
    field,
    rest: (bar ? rest.replace(/\|$/, "") : rest).trim(),
    rank: (isNested ? -2 * indent.length : AT_MARGIN) + (standsOut ? 1 : 0),
  };
}

function fieldNamed(name: string): ResultField | undefined {
  const written = name.toLowerCase().replace(/\\?_|[ -]/, "_");
  return FIELDS.find(
    (field) => [written, `${written}s`].includes(field) || written === `${field}s`,
  );
}

/** "- Status: 404" in a list is text, unless the real status is written that way too. */
function likeliest(labels: (Label | null)[]): (Label | null)[] {
  const best = new Map<ResultField, number>();
  for (const { field, rank } of labels.filter((label) => label !== null)) {
    best.set(field, Math.max(rank, best.get(field) ?? rank));
  }
  const least = (best.get("status") ?? AT_MARGIN) - 1;
  return labels.map((label) =>
    label !== null && label.rank >= least && label.rank === best.get(label.field) ? label : null,
  );
}
