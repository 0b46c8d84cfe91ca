import type { Arguments } from "../arguments.js";
import { UNKNOWN } from "../marks.js";
import type { Invocation } from "../shell/invocation.js";
import { subshell } from "../shell/session.js";
import { DISCARDS, harmOf, valuedOptionsOf } from "./git-harms.js";
import { addedLines, patchedFiles } from "./patches.js";
import { judgeSetting } from "./settings.js";

/** Those of the options before a subcommand that take a value. */
export const GIT_VALUED = "-C -c --git-dir --work-tree --namespace --config-env";
const PREVIEWS = "--dry-run --check --stat --numstat --name-only --name-status";
/** Subcommands that show what a file holds, or copy it into the repository. */
const SHOWS = ["show", "diff", "blame", "cat-file", "add", "hash-object", "difftool"];

/** Stands for what `git diff` prints: the changes that are not committed. */
const OWN_CHANGES = `diff ${UNKNOWN}\n`;

export function git(call: Invocation): void {
  const global = call.parse({ valued: GIT_VALUED, stopsAtOperand: true });
  const [subcommand = "", ...words] = global.operands;
  for (const folder of global.values("-C")) {
    call.workIn(folder);
  }
  const alias = global.values("-c").find((setting) => setting.startsWith(`alias.${subcommand}=`));
  if (alias !== undefined) {
    runAlias(call, alias.slice(alias.indexOf("=") + 1), words);
    return;
  }

  const isMirror = global.values("-c").some((setting) => setting.endsWith(".mirror=true"));
  const valued = valuedOptionsOf(subcommand);
  const args = call.parse({ valued }, isMirror ? ["--mirror", ...words] : words);
  if (args.has("--help") || words.join(" ") === "-h") {
    return;
  }
  const harm = harmOf(subcommand, args, call);
  if (harm !== null) {
    call.stop(harm.rule, harm.what);
  }
  const isDryRun = ["add", "rm", "mv"].includes(subcommand) && args.has("-n");
  const onlyLooks = args.has(PREVIEWS) || (subcommand !== "rm" && args.has("--quiet"));
  if (!isDryRun && !onlyLooks) {
    noteFiles(call, subcommand, args);
  }
  if (subcommand === "config" || subcommand === "remote") {
    configure(call, args);
  }
  runNested(call, subcommand, args.values("-x --exec"), words);
  call.output = outputOf(call, subcommand, args);
}

function runAlias(call: Invocation, meaning: string, words: string[]): void {
  const line = meaning.startsWith("!") ? meaning.slice(1) : `git ${meaning}`;
  call.startScript(`${line} "$@"`, { ...subshell(call.shell), positional: words });
}

/** An alias runs in some later call, under a name that says nothing, so it is judged now. */
function configure(call: Invocation, { operands }: Arguments): void {
  const [name = "", meaning] = operands.slice(-2);
  if (name.startsWith("alias.") && meaning !== undefined) {
    runAlias(call, meaning, []);
  }
  judgeSetting(call);
}

function noteFiles(call: Invocation, subcommand: string, args: Arguments): void {
  const { operands } = args;
  if (SHOWS.includes(subcommand) || (subcommand === "log" && args.has("-p -u --patch"))) {
    // `:!path` leaves a path out, and `HEAD:path` names one in a commit.
    const named = operands.filter((each) => !/^:[!^(]/.test(each));
    call.read(named.map((each) => each.replace(/^[^:]*:/, "")));
  } else if (subcommand === "grep") {
    call.read(args.afterDashes ?? operands.slice(args.has("-e") ? 0 : 1));
  } else if (subcommand === "rm") {
    // Its files stay in history, unless they had changes, which takes `--force`.
    // `--cached` leaves them on disk, which is no help to what GitHub reads.
    const readByGitHub = operands.filter((path) => path.includes(".github/"));
    call.alter(args.has("--cached") ? readByGitHub : operands, args.has("-r"));
  } else if (subcommand === "mv") {
    call.alter(operands, true);
  } else if (subcommand === "apply") {
    const patch = call.contentOf(operands[0] ?? "-") ?? "";
    call.write(patchedFiles(patch), addedLines(patch));
    if (patch === OWN_CHANGES && args.has("-R --reverse") && !args.has("--cached")) {
      call.stop("destructive-git", DISCARDS);
    }
  }
}

function outputOf(call: Invocation, subcommand: string, args: Arguments): string {
  if (subcommand === "rev-parse") {
    return revParse(call, call.words);
  }
  if (subcommand === "ls-files" || args.has("--name-only")) {
    const folders = subcommand === "ls-files" ? args.operands : [];
    const listed = folders.map((each) =>
      call.kindOf(each) === "folder" ? `${each}/${UNKNOWN}` : each,
    );
    return `${listed.join("\n") || `./${UNKNOWN}`}\n`;
  }
  return subcommand === "diff" && args.operands.length === 0 ? OWN_CHANGES : UNKNOWN;
}

function revParse({ session }: Invocation, words: readonly string[]): string {
  const { root } = session.surroundings;
  if (words.includes("--show-toplevel")) {
    return root;
  }
  return words.some((word) => /^--(?:absolute-)?git-(?:common-)?dir$/.test(word))
    ? `${root}/.git`
    : UNKNOWN;
}

function runNested(
  call: Invocation,
  subcommand: string,
  executed: string[],
  words: readonly string[],
): void {
  const start = words.findIndex((word) => word === "foreach" || word === "run") + 1;
  const isRunner = (subcommand === "submodule" || subcommand === "bisect") && start > 0;
  const line = words.slice(start).filter((word, index) => index > 0 || !word.startsWith("--"));
  const scripts = subcommand === "rebase" ? executed : [];
  for (const script of isRunner ? [line.join(" ")] : scripts) {
    call.startScript(script, subshell(call.shell), null);
  }
}
