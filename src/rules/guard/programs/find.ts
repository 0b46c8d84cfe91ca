import { UNKNOWN } from "../marks.js";
import type { Invocation, Program } from "../shell/invocation.js";
import { subshell } from "../shell/session.js";

/* Programs that run a command for each of many names. */

const RUNS = new Set(["-exec", "-execdir", "-ok", "-okdir"]);
/** Tests that leave only some files, whatever their names. */
const NARROWS =
  /^-(?:i?(?:path|wholename|regex)|empty|[acm](?:time|min)|newer\w*|size|user|perm|xtype)$/;

function find(call: Invocation): void {
  const words = call.words.filter((word, index) => index > 1 || !/^-[HLPE]$/.test(word));
  const firstTest = words.findIndex((word) => /^[-(!]/.test(word));
  const starts = firstTest === -1 ? words : words.slice(0, firstTest);
  const { expression, commands } = splitExpression(words.slice(starts.length));

  const names = namesSought(expression);
  call.session.budget.spend(starts.length * names.length);
  const found = (starts.length > 0 ? starts : ["."]).flatMap((start) =>
    names.map((name) => `${start.replace(/\/$/, "")}/${name}`),
  );
  call.output = `${found.join("\n")}\n`;
  if (expression.includes("-delete")) {
    call.delete(found, true);
  }
  for (const command of commands) {
    for (const path of found) {
      call.start(
        command.map((word) => word.replaceAll("{}", path)),
        null,
      );
    }
  }
}

/** Parts each `-exec … ;` from the tests around it. */
function splitExpression(words: readonly string[]): { expression: string[]; commands: string[][] } {
  const expression: string[] = [];
  const commands: string[][] = [];
  let current = expression;
  for (const word of words) {
    if (current === expression && RUNS.has(word)) {
      current = [];
      commands.push(current);
    } else if (current !== expression && (word === ";" || word === "+")) {
      current = expression;
    } else {
      current.push(word);
    }
  }
  return { expression, commands };
}

/** What the files found are called, as wildcards. A name that is pruned or negated is not sought. */
function namesSought(whole: readonly string[]): string[] {
  const pruned = whole.findLastIndex(
    (word, index) => word === "-o" && whole[index - 1] === "-prune",
  );
  const expression = whole.slice(pruned + 1);
  const isAsked = (index: number): boolean => !["!", "-not"].includes(expression[index - 1] ?? "");
  const valuesOf = (test: RegExp): string[] =>
    expression.flatMap((word, index) =>
      test.test(word) && isAsked(index) ? (expression[index + 1] ?? []) : [],
    );
  const names = valuesOf(/^-i?name$/);
  const paths = valuesOf(/^-i?path$/).map((path) => path.replace(/^[*.]\//, ""));
  if (names.length > 0 || paths.length > 0) {
    return names.length > 0 ? names : paths;
  }
  const isNarrowed =
    expression.some((word, index) => NARROWS.test(word) && isAsked(index)) ||
    valuesOf(/^-type$/).includes("l");
  return [isNarrowed ? UNKNOWN : "*"];
}

function fd(call: Invocation): void {
  const start = call.words.findIndex((word) => /^(?:-[xX]|--exec(?:-batch)?)$/.test(word));
  const own = start === -1 ? call.words : call.words.slice(0, start);
  const args = call.parse({ valued: "-e --extension -t --type -E --exclude -d --max-depth" }, own);
  const [pattern = ".", folder = "."] = args.operands;
  const isAll = pattern === "." && !args.has("-e --extension");
  const name = /^\^?\\?\.env/.test(pattern) ? ".env" : UNKNOWN;
  call.output = `${folder}/${isAll ? "*" : name}`;
  if (start !== -1) {
    runForEach(call, call.words.slice(start + 1), [call.output], "{}");
  }
}

function runForEach(
  call: Invocation,
  command: readonly string[],
  items: readonly string[],
  slot: string,
): string {
  if (!command.some((word) => word.includes(slot))) {
    return call.start([...command, ...items], null);
  }
  return items
    .map((item) =>
      call.start(
        command.map((word) => word.replaceAll(slot, item)),
        null,
      ),
    )
    .join("");
}

/** A listing from a program that the guard has no model of is taken to name files of this folder. */
function itemsOf(input: string | null): string[] {
  const items = (input ?? UNKNOWN).split(/\s+/).filter(Boolean);
  return items.map((item) => (item === UNKNOWN ? `./${UNKNOWN}` : item));
}

function xargs(call: Invocation): void {
  const valued = "-a --arg-file -d --delimiter -E -I -J -L -n --max-args -P --max-procs -s";
  const args = call.parse({ valued, stopsAtOperand: true });
  call.read(args.values("-a --arg-file"));
  const slot = args.value("-I -J --replace") ?? (args.has("-i --replace") ? "{}" : "\0");
  const command = args.operands.length > 0 ? args.operands : ["echo"];
  const takesLine = slot !== "\0" || args.has("-0 --null -d");
  const lines =
    takesLine && call.stdin !== UNKNOWN ? call.stdin?.split("\n").filter(Boolean) : null;
  call.delegate(runForEach(call, command, lines ?? itemsOf(call.stdin), slot));
}

function parallel(call: Invocation): void {
  const { operands } = call.parse({ valued: "-j --jobs -n -N -S", stopsAtOperand: true });
  const split = operands.indexOf(":::");
  const line = (split === -1 ? operands : operands.slice(0, split)).join(" ");
  for (const item of split === -1 ? itemsOf(call.stdin) : operands.slice(split + 1)) {
    const script = line.includes("{}") ? line.replaceAll("{}", item) : `${line} ${item}`;
    call.startScript(script, subshell(call.shell), null);
  }
}

export const FINDERS: Record<string, Program> = {
  "find gfind bfs": find,
  "fd fdfind": fd,
  xargs,
  parallel,
};
