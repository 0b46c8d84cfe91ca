import { UNKNOWN } from "../marks.js";
import type { Budget } from "../shell/budget.js";

const TOKEN = new RegExp(
  [
    /"""[\s\S]*?"""|'''[\s\S]*?'''/,
    /(?<!\\)(?:"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|`(?:[^`\\]|\\.)*`)/,
    // Perl's and Ruby's own quotes.
    /(?:\bq[qx]|%x)[({][^(){}]*[)}]/,
    /^[ \t]*(?:#|\/\/).*| # .*/,
  ]
    .map(({ source }) => source)
    .join("|"),
  "gm",
);
const HOME_IN_STRING =
  /\$?\{(?:process\.env\.HOME|(?:\w+\.)?(?:homedir|home)\(\)|os\.environ\[["']HOME["']\])\}|\$ENV\{HOME\}/g;
const SLOT = /⟦(?<index>\d+)⟧/g;
const HOME = /\b(?:homedir\(\)|Path\.home\(\)|Dir\.home\b|env\.HOME\b|ENV\{HOME\})/g;
const CWD = /\b(?:cwd|getcwd)\(\)|\bDir\.pwd\b/g;
const TEMP = /\b(?:tmpdir|gettempdir|mkdtemp(?:Sync)?|TemporaryDirectory)\(/;
const LIST = /^\s*[[(]\s*⟦\d+⟧\s*,/;
/** Code is searched many times over, so it costs more than other text. */
const CHARACTERS_PER_STEP = 2;

export interface Call {
  /** With what it is called on, as far as that is a plain name: `os.remove`. */
  name: string;
  /** Each argument's code. */
  operands: string[];
  /** The code before the name in its statement: `Path("a")` in `Path("a").unlink()`. */
  receiver: string;
}

/**
 * A short program in any of the common scripting languages, read just far enough to find its calls.
 * Its strings are set aside first, so that words inside one are never taken for code.
 */
export class Source {
  readonly code: string;
  readonly strings: { text: string; quote: string }[] = [];
  readonly #home: string;
  readonly #budget: Budget;
  readonly #values = new Map<string, string | null>();

  constructor(source: string, home: string, budget: Budget) {
    budget.spend(source.length / CHARACTERS_PER_STEP);
    this.#budget = budget;
    this.#home = home;
    this.code = source
      .replace(TOKEN, (token) =>
        /^\s*[#/]/.test(token) ? "" : this.#setAside(plainlyQuoted(token)),
      )
      .replace(HOME, () => this.#setAside('"~"'))
      .replace(CWD, () => this.#setAside('"."'));
  }

  /** Calls whose names end as the pattern says, with or without brackets. */
  calls(names: RegExp): Call[] {
    const found = this.code.matchAll(
      /(?<![\w$])(?<name>[\w$]+(?:(?:\.|::)[\w$]+){0,8})(?:\s*\(| +(?=⟦|\[))/g,
    );
    return Array.from(found).flatMap((match) => {
      const name = match.groups?.name ?? "";
      if (!names.test(name)) {
        return [];
      }
      this.#budget.spend(100);
      const before = this.code.slice(Math.max(0, match.index - 300), match.index);
      const receiver = before.endsWith(".") ? (before.split(/[;\n=]|print\(/).at(-1) ?? "") : "";
      return [{ name, receiver, operands: this.#operands(match.index + match[0].length) }];
    });
  }

  /** The strings in some code, following a variable to where it is given its value. */
  stringsIn(code: string, depth = 0): string[] {
    this.#budget.spend(1 + code.length / 20);
    const pieces = code.matchAll(
      /⟦(?<index>\d+)⟧|(?<![\w.$])(?<name>\$?[A-Za-z_]\w*)(?![\w(=⟦]|\.\w+\()/g,
    );
    return Array.from(pieces).flatMap(({ groups }) => {
      if (groups?.index !== undefined) {
        return [this.strings[Number(groups.index)]?.text ?? ""];
      }
      const value = depth < 3 ? this.#valueOf(groups?.name ?? "") : null;
      return value === null ? [] : this.stringsIn(value, depth + 1);
    });
  }

  /** The paths that some code may build: one for each item, where it loops over a list. */
  pathsIn(code: string): string[] {
    for (const { 0: name, index } of code.matchAll(/(?<![\w.⟦])[A-Za-z_]\w*/g)) {
      const value = this.#valueOf(name) ?? "";
      if (LIST.test(value)) {
        const [before, after] = [code.slice(0, index), code.slice(index + name.length)];
        return Array.from(value.matchAll(SLOT), ([item]) => this.pathIn(before + item + after));
      }
    }
    return [this.pathIn(code)];
  }

  /** The path that some code builds, as far as its strings tell. */
  pathIn(code: string): string {
    if (TEMP.test(code) || TEMP.test(this.#valueOf(code.trim()) ?? "")) {
      return "/tmp/made";
    }
    const names = this.stringsIn(code).filter((text) => !/^(?:node:)?(?:os|path|fs)$/.test(text));
    const joined = names.map((name) => (name === "HOME" ? "~" : name)).join("/");
    return joined === "" ? `./${UNKNOWN}` : joined.replace(/^~(?=\/|$)/, this.#home);
  }

  #valueOf(name: string): string | null {
    if (!/^\$?\w+$/.test(name)) {
      return null;
    }
    if (!this.#values.has(name)) {
      this.#budget.spend(this.code.length / 500);
      const variable = `(?<![\\w.])${name.replace("$", "\\$")}`;
      const given = new RegExp(
        `${variable}\\s*(?:=(?![=>])| in | of )([^;\\n]*?)(?:[;\\n]|:\\s|$)`,
      );
      this.#values.set(name, given.exec(this.code)?.[1] ?? null);
    }
    return this.#values.get(name) ?? null;
  }

  #setAside(token: string): string {
    const quote = /^(?:"""|''')/.test(token) ? token.slice(0, 3) : token.slice(0, 1);
    const text = token
      .slice(quote.length, -quote.length)
      .replace(/\\(["'\\])/g, "$1")
      .replace(HOME_IN_STRING, "~")
      .replace(/[$#]\{[^{}]*\}/g, UNKNOWN);
    this.strings.push({ text, quote });
    return `⟦${this.strings.length - 1}⟧`;
  }

  /** Splits at the commas that no bracket holds, up to the bracket or the line that ends the call. */
  #operands(start: number): string[] {
    const operands = [""];
    let depth = 0;
    for (const character of this.code.slice(start, start + 2_000)) {
      depth += Number("([{".includes(character)) - Number(")]}".includes(character));
      if (depth < 0 || (depth === 0 && character === ";")) {
        break;
      }
      if (depth === 0 && character === ",") {
        operands.push("");
      } else {
        operands[operands.length - 1] += character;
      }
    }
    return operands;
  }
}

function plainlyQuoted(token: string): string {
  if (!/^[q%]/.test(token)) {
    return token;
  }
  const quote = token.startsWith("qq") ? '"' : "`";
  return quote + token.slice(3, -1) + quote;
}

export function hasString(code: string): boolean {
  return code.search(SLOT) !== -1;
}
