/**
 * GitHub finds mentions, references, emoji codes and math in the HTML that it has already rendered,
 * where a backslash is long gone. Only a character inside the pattern stops those.
 */
const BREAK = "\u200b";

// biome-ignore lint/suspicious/noControlCharactersInRegex: terminal colours start with ESC
const TERMINAL_COLOUR = /\u001b\[[0-9;?]{0,40}[A-Za-z]/g;
const LINE_END = /\r\n?|[\u0085\u2028\u2029]/g;
/** Controls, direction overrides and invisible characters. Joiners belong to scripts and emoji. */
const HIDDEN = /(?!\n|\t|\u200c|\u200d)[\p{Cc}\p{Cf}\p{Cs}]/gu;
const WORD_CHARACTER = /[\p{L}\p{N}]/u;

/** Someone's words as one inert line: no mention, reference, markup, link, command or marker. */
export function text(value: string): string {
  const line = oneLine(value).replace(/ +/g, " ").trim();
  return escapeLineStart(escapeMarkup(defuse(line)));
}

/** For a piece of a line: `text` trims, and here the spaces at its edges part it from its neighbours. */
export function spacedText(piece: string): string {
  const before = /^\s/.test(piece) ? " " : "";
  const after = piece.trim() !== "" && /\s$/.test(piece) ? " " : "";
  return before + text(piece) + after;
}

export function code(value: string): string {
  const content = breakMarkers(oneLine(value)) || " ";
  const ticks = "`".repeat(longestBacktickRun(content) + 1);
  const padding = content.trim() !== "" && /^[` ]|[` ]$/.test(content) ? " " : "";
  return `${ticks}${padding}${content}${padding}${ticks}`;
}

export function codeBlock(value: string, language = "text"): string {
  const content = breakMarkers(visible(value)).trimEnd();
  const fence = "`".repeat(Math.max(3, longestBacktickRun(content) + 1));
  const lines = [`${fence}${language}`, ...content.split("\n"), fence];
  // Some bots obey a slash at the margin even in code. An indented fence renders the same.
  const indent = lines.some((line) => line.startsWith("/")) ? " " : "";
  return lines.map((line) => indent + line).join("\n");
}

/** The label is plain text. An address that is not http(s) gives the label alone. */
export function link(label: string, url: string): string {
  if (!/^https?:\/\//i.test(url)) {
    return text(label);
  }
  const target = url.replace(/[^\w\-.~:/?#@!&+,;=%]/gu, percentEncode);
  return `[${text(label)}](${target})`;
}

/** Headers and cells are Markdown of one line: pass users' words through `text` or `code`. */
export function table(headers: readonly string[], rows: readonly (readonly string[])[]): string {
  return [headers, headers.map(() => "---"), ...rows].map(tableRow).join("\n");
}

/** A folded section. The summary is plain text and the body is Markdown. */
export function details(summary: string, body: string): string {
  const label = defuse(oneLine(summary))
    .replaceAll("&", "&amp;")
    .replaceAll("<", "&lt;")
    .replaceAll(">", "&gt;");
  return `<details>\n<summary>${label}</summary>\n\n${body}\n\n</details>`;
}

/** At most `max` characters, the ellipsis included. Clip first, then escape. */
export function clip(value: string, max: number): string {
  const characters = Array.from(value.slice(0, 2 * max + 1));
  if (characters.length <= max) {
    return value;
  }
  return max < 1 ? "" : `${characters.slice(0, max - 1).join("")}…`;
}

/** One line of plain text for a place that renders no Markdown, such as a title. */
export function oneLine(value: string): string {
  return visible(value).replace(/[\n\t]/g, " ");
}

/** Every one of them, as `#1, #2`. */
export function issueList(numbers: readonly number[]): string {
  return numbers.map((number) => `#${number}`).join(", ");
}

/** At most `most` of them, and then how many more there are. */
export function someOf<Item>(
  items: readonly Item[],
  most: number,
  show: (item: Item) => string = String,
): string {
  const shown = items.slice(0, most).map((item) => show(item));
  const more = items.length - shown.length;
  return shown.join(", ") + (more > 0 ? ` and ${more.toLocaleString("en-US")} more` : "");
}

function visible(value: string): string {
  return value
    .replace(TERMINAL_COLOUR, "")
    .replace(LINE_END, "\n")
    .replace(HIDDEN, (character) => {
      const hex = (character.codePointAt(0) ?? 0).toString(16).toUpperCase();
      return `‹U+${hex.padStart(4, "0")}›`;
    });
}

function defuse(line: string): string {
  return line
    .replace(/@(?! )|#(?=\d|$)|(?<![a-z])gh-(?=\d)|www(?=\.)|:(?=\/\/)/gi, `$&${BREAK}`)
    .replace(/(?<=\S)@/g, `${BREAK}@`)
    .replace(/:(?!\d\d:)(?=[\w+-]+:)/g, `:${BREAK}`)
    .replaceAll("$", () => `${BREAK}$`);
}

function escapeMarkup(line: string): string {
  return line
    .replace(/\\(?![A-Za-z0-9])|[`*~[\]|$]|(?<=--)>/g, "\\$&")
    .replace(/_+/g, (run: string, at: number, whole: string) => {
      const neighbours = [whole.charAt(at - 1), whole.charAt(at + run.length)];
      const insideWord = neighbours.every((character) => WORD_CHARACTER.test(character));
      return insideWord ? run : "\\_".repeat(run.length);
    })
    .replace(/&(?=#?\w+;)/g, "&amp;")
    .replace(/<(?!=? )/g, "&lt;");
}

function escapeLineStart(line: string): string {
  if (/^(?:[#>/]|[-+] |[-+=: ]+$)/.test(line)) {
    return `\\${line}`;
  }
  return line.replace(/^(\d+)(?=[.)](?: |$))/, "$1\\");
}

/** Code renders a marker as text, but a search of the raw body would still find it. */
function breakMarkers(content: string): string {
  return content.replace(/<!(?=--\s*proofgate)/gi, `<!${BREAK}`);
}

function longestBacktickRun(content: string): number {
  return (content.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length), 0);
}

function percentEncode(character: string): string {
  return Buffer.from(character).toString("hex").toUpperCase().replace(/../g, "%$&");
}

function tableRow(cells: readonly string[]): string {
  // A pipe ends a cell even inside a code span.
  const safe = cells.map((cell) => cell.replace(/[\r\n]+/g, " ").replace(/(?<!\\)\|/g, "\\|"));
  return `| ${safe.join(" | ")} |`;
}
