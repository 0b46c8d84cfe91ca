import { type Ruling, UNMATCHED } from "./decide.js";

export interface Suggestion {
  rule: string;
  count: number;
  example: string;
}

const FEWEST_USES = 2;
const WORD = /^[a-z][\w:-]*$/i;

/** A rule for one of these would let through whatever it is handed. */
const OPEN_ENDED =
  /^(?:(?:ba|z|da|k|fi)?sh|sudo|doas|su|env|eval|exec|source|xargs|find|awk|sed|tee|ssh|scp|rsync|curl|wget|nc|rm|mv|cp|dd|ln|chmod|chown|kill|pkill|node|deno|python[\d.]*|ruby|perl|php|psql|mysql|sqlite3|cd)$/;
const HAS_SUBCOMMANDS =
  /^(?:git|gh|npm|npx|pnpm|yarn|bun|bunx|cargo|go|docker|kubectl|make|uv|uvx|poetry|pip3?|terraform|dotnet|mvn|gradle|bundle|composer|proofgate|aws|gcloud|az|helm)$/;
const NAMES_A_THIRD =
  /^(?:gh \S+|\S+ (?:run|exec|dlx|compose|stash|remote)|(?:aws|gcloud|az) \S+)$/;

/** Allow rules for the commands that keep coming, that no rule matched and none ever stopped. */
export function suggestRules(
  calls: readonly (Ruling & { call: string | null; unmatched: string[] })[],
): Suggestion[] {
  const stopped = calls.filter(
    ({ verdict, rule }) => (verdict === "deny" || verdict === "ask") && rule !== UNMATCHED,
  );
  const found = new Map<string, Suggestion>();
  for (const example of calls.flatMap(({ unmatched }) => unmatched)) {
    const prefix = prefixOf(example);
    if (prefix !== null) {
      const known = found.get(prefix) ?? { rule: `Bash(${prefix}:*)`, count: 0, example };
      found.set(prefix, { ...known, count: known.count + 1 });
    }
  }
  return [...found]
    .filter(([, { count }]) => count >= FEWEST_USES)
    .filter(([prefix]) => !stopped.some(({ call }) => ` ${call} `.includes(` ${prefix} `)))
    .map(([, suggestion]) => suggestion)
    .sort((a, b) => b.count - a.count || (a.rule < b.rule ? -1 : 1));
}

function prefixOf(command: string): string | null {
  const words = command.split(" ");
  const [name = ""] = words;
  const needed = NAMES_A_THIRD.test(words.slice(0, 2).join(" ")) ? 3 : 2;
  const length = HAS_SUBCOMMANDS.test(name) ? needed : 1;
  const prefix = words.slice(0, length);
  // A file tool's or a redirection's part reads `write /path`.
  const isCommand = !/^(?:read|write|alter|delete) \//.test(command);
  const isPlain = prefix.length === length && prefix.every((word) => WORD.test(word));
  return isCommand && isPlain && !OPEN_ENDED.test(name) ? prefix.join(" ") : null;
}
