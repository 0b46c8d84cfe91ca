import type { Arguments } from "../arguments.js";
import type { BuiltInRule } from "../effects.js";
import { hasWildcard } from "../paths/spelling.js";
import type { Invocation } from "../shell/invocation.js";

/** The options that take a value, so that no value is mistaken for an option or a path. */
export const SUBCOMMAND_OPTIONS: Record<string, string> = {
  checkout: "-b -B --orphan",
  switch: "-c -C --create --force-create --orphan",
  restore: "-s --source",
  clean: "-e --exclude",
  push: "-o --push-option --repo",
  branch: "-u --set-upstream-to --sort --format --contains",
  rebase: "-x --exec --onto -s -X",
  grep: "-e -f -A -B -C -m",
  other: "-m --message -F --file -S -G --grep --author --format",
};

const SHARED_BRANCH = /^(?:refs\/heads\/)?(?:main|master|trunk)$/;
/** A branch may have a dot in its name, but seldom ends as a file does. */
const FILE_NAME = /\.[A-Za-z][A-Za-z\d]{0,5}$/;

const DISCARDS = "It discards changes that are not committed.";
const REWRITES = "It rewrites history that others share.";
const FORGETS = "It deletes the record from which lost commits can be got back.";

type Harm = (args: Arguments, call: Invocation) => string | null;

function when(holds: boolean, what: string): string | null {
  return holds ? what : null;
}

function isForced(args: Arguments): boolean {
  return args.has("-f") || args.hasStartOf("--force");
}

function checkout(args: Arguments, call: Invocation): string | null {
  if (isForced(args) || args.has("-p --patch --pathspec-from-file")) {
    return DISCARDS;
  }
  // Choosing a side settles a conflict, and both sides stay in history.
  if (args.has("--ours --theirs -b -B --orphan")) {
    return null;
  }
  const [first = "", ...more] = args.operands;
  const isPath =
    /^[.:]|\/$/.test(first) ||
    hasWildcard(first) ||
    (FILE_NAME.test(first) && !/\.x$/.test(first)) ||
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
  return when(isForced(args), "It moves a branch, which drops the commits that only it holds.");
}

const HARMS: Record<string, Harm> = {
  checkout,
  push,
  branch,
  reset: (args) => when(args.hasStartOf("--hard") || args.has("--merge"), DISCARDS),
  switch: (args) => when(args.has("-f --force --discard-changes"), DISCARDS),
  restore: (args) => {
    const onlyUnstages = args.has("-S --staged") && !args.has("-W --worktree");
    return when(!onlyUnstages && !args.has("--ours --theirs"), DISCARDS);
  },
  clean: (args) =>
    when(!args.has("-n --dry-run -i --interactive"), "It deletes files that git does not track."),
  rm: (args) => when(isForced(args) && !args.has("--cached -n --dry-run"), DISCARDS),
  stash: ({ operands }) =>
    when(/^(?:drop|clear)$/.test(operands[0] ?? ""), "It deletes stashed work."),
  tag: (args) => when(args.has("-d --delete"), "It deletes a tag."),
  worktree: (args) => when(args.operands[0] === "remove" && isForced(args), DISCARDS),
  submodule: (args) =>
    when(/^(?:deinit|update)$/.test(args.operands[0] ?? "") && isForced(args), DISCARDS),
  "read-tree": (args) => when(args.has("--reset") && args.has("-u"), DISCARDS),
  "checkout-index": (args) => when(isForced(args), DISCARDS),
  "update-ref": (args) => when(args.has("-d"), "It deletes a reference."),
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
  const targets = args.operands.slice(1).map((spec) => spec.replace(/^.*:/, ""));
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
