import type { Arguments } from "../arguments.js";
import type { BuiltInRule } from "../effects.js";
import { hasWildcard } from "../paths/spelling.js";
import type { Invocation } from "../shell/invocation.js";

/** The options that take a value, so that no value is mistaken for an option or a path. */
const SUBCOMMAND_OPTIONS: Record<string, string> = {
  checkout: "-b -B --orphan",
  switch: "-c -C --create --force-create --orphan",
  restore: "-s --source",
  clean: "-e --exclude",
  push: "-o --push-option --repo",
  branch: "-u --set-upstream-to --sort --format --contains",
  rebase: "-x --exec --onto -s -X",
  grep: "-e -f -A -B -C -m",
};
const USUAL_OPTIONS = "-m --message -F --file -S -G --grep --author --format";

export function valuedOptionsOf(subcommand: string): string {
  const own = Object.hasOwn(SUBCOMMAND_OPTIONS, subcommand) ? SUBCOMMAND_OPTIONS[subcommand] : null;
  return own ?? USUAL_OPTIONS;
}

const SHARED_BRANCH = /^(?:refs\/heads\/)?(?:main|master|trunk)$/;
/** For a name that is not on disk. A branch may have a dot in its name, but seldom ends so. */
const FILE_NAME =
  /\.(?:[cm]?[jt]sx?|json|ya?ml|toml|lock|md|txt|py|rb|go|mod|sum|rs|java|kts?|gradle|xml|php|cs|[ch]|cpp|swift|exs?|s?css|html|vue|svelte|sh|sql|tf|snap|ini|cfg)$/;
const BRANCH_PREFIX =
  /^(?:origin|upstream|feat(?:ure)?|(?:bug|hot)?fix|chore|release|dependabot|renovate)\//;

const MOVES = "It moves a branch, which drops the commits that only it holds.";
export const DISCARDS = "It discards changes that are not committed.";
const REWRITES = "It rewrites history that others share.";
const FORGETS = "It deletes the record from which lost commits can be got back.";

type Harm = (args: Arguments, call: Invocation) => string | null;

function when(holds: boolean, what: string): string | null {
  return holds ? what : null;
}

function targetOf(refspec: string): string {
  return refspec.includes(":") ? refspec.slice(refspec.lastIndexOf(":") + 1) : refspec;
}

function isForced(args: Arguments): boolean {
  return args.has("-f") || args.hasStartOf("--force");
}

/** `-B main START` puts the branch at START, whatever it held. */
function resetsShared(args: Arguments, option: string): boolean {
  return args.operands.length > 0 && SHARED_BRANCH.test(args.value(option) ?? "");
}

function checkout(args: Arguments, call: Invocation): string | null {
  if (isForced(args) || args.has("-p --patch --pathspec-from-file")) {
    return DISCARDS;
  }
  if (resetsShared(args, "-B")) {
    return MOVES;
  }
  // Choosing a side settles a conflict, and both sides stay in history.
  if (args.has("--ours --theirs -b -B --orphan -t --track --detach")) {
    return null;
  }
  const [first = "", ...more] = args.operands;
  const isPath =
    /^[.:]|\/$/.test(first) ||
    hasWildcard(first) ||
    (FILE_NAME.test(first) && !BRANCH_PREFIX.test(first)) ||
    (first !== "" && call.kindOf(first) !== null);
  return when(Boolean(args.afterDashes?.length) || more.length > 0 || isPath, DISCARDS);
}

function push(args: Arguments): string | null {
  const specs = args.operands.slice(1);
  if (args.has("-n --dry-run")) {
    return null;
  }
  if (
    isForced(args) ||
    args.has("--force-with-lease --mirror") ||
    specs.some((spec) => spec.startsWith("+"))
  ) {
    return REWRITES;
  }
  const deletes =
    args.has("-d --prune") || args.hasStartOf("--delete") || specs.some((spec) => /^:./.test(spec));
  return when(deletes, "It deletes a branch or a tag that others share.");
}

function branch(args: Arguments): string | null {
  if (args.has("-D") || (isForced(args) && args.has("-d --delete"))) {
    return when(!args.has("-r --remotes"), "It deletes a branch, merged or not.");
  }
  const [from = "", to = ""] = args.operands;
  const replacesShared = SHARED_BRANCH.test(to) && !SHARED_BRANCH.test(from);
  return when(isForced(args) || (args.has("-M -C") && replacesShared), MOVES);
}

const HARMS: Record<string, Harm> = {
  checkout,
  push,
  branch,
  reset: (args) => when(args.hasStartOf("--hard") || args.has("--merge"), DISCARDS),
  switch: (args) =>
    when(args.has("-f --force --discard-changes"), DISCARDS) ??
    when(resetsShared(args, "-C --force-create"), MOVES),
  fetch: ({ operands }) =>
    when(
      operands.some((spec) => spec.startsWith("+") && SHARED_BRANCH.test(targetOf(spec))),
      MOVES,
    ),
  lfs: ({ operands: [area, action] }) => when(area === "migrate" && action !== "info", REWRITES),
  restore: (args) => {
    const onlyUnstages = args.has("-S --staged") && !args.has("-W --worktree");
    return when(!onlyUnstages && !args.has("--ours --theirs"), DISCARDS);
  },
  clean: (args) =>
    when(
      !args.has("-n -i --interactive") && !args.hasStartOf("--dry-run"),
      "It deletes files that git does not track.",
    ),
  rm: (args) => when(isForced(args) && !args.has("--cached -n --dry-run"), DISCARDS),
  stash: ({ operands }) =>
    when(/^(?:drop|clear)$/.test(operands[0] ?? ""), "It deletes stashed work."),
  tag: (args) => when(args.has("-d --delete"), "It deletes a tag."),
  worktree: (args) => when(args.operands[0] === "remove" && isForced(args), DISCARDS),
  submodule: (args) =>
    when(/^(?:deinit|update)$/.test(args.operands[0] ?? "") && isForced(args), DISCARDS),
  "read-tree": (args) => when(args.has("--reset") && args.has("-u"), DISCARDS),
  "checkout-index": (args) => when(isForced(args), DISCARDS),
  "update-ref": (args) =>
    when(args.has("-d --delete"), "It deletes a reference.") ??
    when(/^(?:HEAD$|refs\/heads\/)/.test(args.operands[0] ?? ""), MOVES),
  "filter-branch": () => REWRITES,
  "filter-repo": (args) => when(!args.has("--analyze --dry-run"), REWRITES),
  reflog: (args) =>
    when(
      /^(?:expire|delete|drop)$/.test(args.operands[0] ?? "") && !args.has("-n --dry-run"),
      FORGETS,
    ),
  gc: (args) => when(/^(?:now|all)$/.test(args.value("--prune") ?? ""), FORGETS),
  prune: (args) => when(!args.has("-n --dry-run"), FORGETS),
};

export function harmOf(
  subcommand: string,
  args: Arguments,
  call: Invocation,
): { rule: BuiltInRule; what: string } | null {
  const what = Object.hasOwn(HARMS, subcommand) ? HARMS[subcommand]?.(args, call) : null;
  if (what) {
    return { rule: "destructive-git", what };
  }
  const targets = args.operands.slice(1).map(targetOf);
  if (
    subcommand === "push" &&
    !args.has("-n --dry-run") &&
    targets.some((name) => SHARED_BRANCH.test(name))
  ) {
    return {
      rule: "publishing",
      what: "It pushes straight to the main branch, which merges without review.",
    };
  }
  if (/^credential/.test(subcommand) && /^(?:fill|get)$/.test(args.operands[0] ?? "")) {
    return { rule: "secrets", what: "It prints a stored credential." };
  }
  return null;
}
