import MarkdownIt, { type StateInline, type Token } from "markdown-it";

/** Added before the first token of each line of a paragraph. Its `meta` is the line's offset. */
export const LINE_START = "line_start";

interface Progress {
  offset: number;
  line: number;
  lastEnds: Map<string, number>;
}

/** HTML that runs until an end mark, by how it opens. */
const OPEN_ENDED = [
  ["<!--", "-->"],
  ["<![CDATA[", "]]>"],
  ["<?", "?>"],
  ["<", ">"],
] as const;

const progress = new WeakMap<StateInline, Progress>();

// Tables and emphasis hide nothing, so a reader of commands and fields can do without them.
const parser = new MarkdownIt({ html: true }).disable(["table", "emphasis", "strikethrough"]);
parser.inline.ruler.before("text", LINE_START, markLineStart);
parser.inline.ruler.before("html_inline", "unended_html", skipUnendedHtml);

export function tokenize(source: string): Token[] {
  return parser.parse(source, {});
}

/** No rule runs inside a code span, a tag or a link's title, so lines there get no mark. */
function markLineStart(state: StateInline, silent: boolean): boolean {
  const seen = progressOf(state);
  let before = state.pos - 1;
  while (state.src[before] === " " || state.src[before] === "\t") {
    before -= 1;
  }
  if (silent || (before >= 0 && state.src[before] !== "\n")) {
    return false;
  }
  for (; seen.offset < state.pos; seen.offset += 1) {
    seen.line += state.src[seen.offset] === "\n" ? 1 : 0;
  }
  state.push(LINE_START, "", 0).meta = seen.line;
  return false;
}

/** markdown-it would search to the end again for each opener, which is quadratic. */
function skipUnendedHtml(state: StateInline, silent: boolean): boolean {
  const end = OPEN_ENDED.find(([opener]) => state.src.startsWith(opener, state.pos))?.[1];
  if (end === undefined) {
    return false;
  }
  const { lastEnds } = progressOf(state);
  const lastEnd = lastEnds.get(end) ?? state.src.lastIndexOf(end);
  lastEnds.set(end, lastEnd);
  if (lastEnd > state.pos) {
    return false;
  }
  state.pending += silent ? "" : "<";
  state.pos += 1;
  return true;
}

function progressOf(state: StateInline): Progress {
  const seen = progress.get(state) ?? { offset: 0, line: 0, lastEnds: new Map() };
  progress.set(state, seen);
  return seen;
}
