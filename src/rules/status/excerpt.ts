const EXCERPT_CHARACTERS = 3_000;
const LINE_CHARACTERS = 300;
const LAST_LINES = 8;
const LINES_BEFORE = 1;
const LINES_AFTER = 5;
const GAP = "…";

const ANSI =
  // biome-ignore lint/suspicious/noControlCharactersInRegex: terminal codes are control characters
  /\x1b(?:\[[0-?]{0,64}[ -/]{0,4}[@-~]|\][^\x07\x1b\n]{0,2000}(?:\x07|\x1b\\)|\([A-B0-2])/g;
// biome-ignore lint/suspicious/noControlCharactersInRegex: these would act on a reader's terminal
const CONTROL = /[\x00-\x08\x0b-\x1f\x7f-\x9f]/g;

const TROUBLE =
  /(?:error|exception)\b|\b(?:fail(?:s|ed|ure|ing)?|fatal|panic(?:ked)?|traceback|broken|not found|not ok|no such file|denied)\b|ERR!|^E {2,}|[✗✖✘×]/i;
const ALL_IS_WELL = /^\s*(?:[✓✔√]|ok\b|PASS\b|--- PASS|=== RUN|# Subtest)|\bPASSED\b|\.\.\. ok$/;
const FOREIGN_FRAME =
  /^\s+(?:at|❯) .{0,200}(?:\bnode:|node_modules|<anonymous>\)$|java\.base\/|org\.junit\.)/;

export function stripAnsi(text: string): string {
  return text.replace(ANSI, "");
}

/** The lines that tell what went wrong: the first signs of trouble, and the end of the log. */
export function logExcerpt(log: string): string {
  const lines = log
    .split("\n")
    .map(asShown)
    .filter((line) => line !== "" && !FOREIGN_FRAME.test(line));
  const chosen = new Set<number>();
  let room = EXCERPT_CHARACTERS;
  for (const index of byImportance(lines)) {
    const line = lines[index];
    if (line === undefined || chosen.has(index)) {
      continue;
    }
    room -= line.length + 1;
    if (room < 0) {
      break;
    }
    chosen.add(index);
  }
  return [...chosen]
    .sort((a, b) => a - b)
    .flatMap((index) => (index === 0 || chosen.has(index - 1) ? lines[index] : [GAP, lines[index]]))
    .join("\n");
}

/** As a terminal would leave the line: a progress bar keeps only its last state. */
function asShown(raw: string): string {
  const trimmed = stripAnsi(raw).trimEnd();
  const line = trimmed.slice(trimmed.lastIndexOf("\r") + 1).replace(CONTROL, "");
  return line.length > LINE_CHARACTERS ? `${line.slice(0, LINE_CHARACTERS)}${GAP}` : line;
}

function* byImportance(lines: readonly string[]): Generator<number> {
  const last = lines.length - 1;
  for (let index = last; index > last - LAST_LINES; index--) {
    yield index;
  }
  for (const [index, line] of lines.entries()) {
    if (TROUBLE.test(line) && !ALL_IS_WELL.test(line)) {
      for (let offset = -LINES_BEFORE; offset <= LINES_AFTER; offset++) {
        yield index + offset;
      }
    }
  }
  for (let index = last; index >= 0; index--) {
    yield index;
  }
}
