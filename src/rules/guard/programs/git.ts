import { UNKNOWN } from "../marks.js";
import type { Invocation } from "../shell/invocation.js";
import { subshell } from "../shell/session.js";
import { addedLines, patchedFiles } from "./files.js";
import { harmOf, SUBCOMMAND_OPTIONS } from "./git-harms.js";

const GLOBAL_VALUED = "-C -c --git-dir --work-tree --namespace --config-env";
/** Subcommands that show what a file holds, or copy it into the repository. */
const SHOWS = ["show", "diff", "blame", "cat-file", "add", "hash-object", "difftool"];

export function git(call: Invocation): void {
  const global = call.parse({ valued: GLOBAL_VALUED, stopsAtOperand: true });
  const [subcommand = "", ...words] = global.operands;
  for (const folder of global.values("-C")) {
    call.workIn(folder);
  }
  const alias = global.values("-c").find((setting) => setting.startsWith(`alias.${subcommand}=`));
  if (alias !== undefined) {
    const meaning = alias.slice(alias.indexOf("=") + 1);
    const line = meaning.startsWith("!") ? meaning.slice(1) : `git ${meaning}`;
    call.startScript(`${line} "$@"`, { ...subshell(call.shell), positional: words });
    return;
  }

  const args = call.parse(
    { valued: SUBCOMMAND_OPTIONS[subcommand] ?? SUBCOMMAND_OPTIONS.other },
    words,
  );
  if (args.has("--help") || words[0] === "-h") {
    return;
  }
  const harm = harmOf(subcommand, args, call);
  if (harm !== null) {
    call.stop(harm.rule, harm.what);
  }

  const { operands } = args;
  const isPreview = args.has("-n --dry-run --check --stat --name-only --name-status --quiet");
  if (
    (SHOWS.includes(subcommand) || (subcommand === "log" && args.has("-p -u --patch"))) &&
    !isPreview
  ) {
    // `:!path` leaves a path out, and `HEAD:path` names one in a commit.
    call.read(
      operands.filter((each) => !/^:[!^(]/.test(each)).map((each) => each.replace(/^[^:]*:/, "")),
    );
  }
  switch (subcommand) {
    case "grep":
      call.read(args.afterDashes ?? operands.slice(args.has("-e") ? 0 : 1));
      break;
    case "rm":
      // Its files stay in history, unless they had changes, which takes `--force`.
      call.alter(args.has("--cached") || isPreview ? [] : operands, args.has("-r"));
      break;
    case "mv":
      call.alter(isPreview ? [] : operands, true);
      break;
    case "apply": {
      const patch = call.contentOf(operands[0] ?? "-") ?? "";
      call.write(isPreview ? [] : patchedFiles(patch), addedLines(patch));
      break;
    }
    case "rev-parse":
      call.output = revParse(call, words);
      break;
    default:
      runNested(call, subcommand, args.values("-x --exec"), words);
  }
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
