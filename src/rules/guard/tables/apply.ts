import { type Arguments, isAmong } from "../arguments.js";
import { couldName } from "../paths/wildcards.js";
import type { Invocation } from "../shell/invocation.js";
import { CREDENTIALS, SELF_PROTECTION, TOKEN_PRINTERS } from "./credentials.js";
import { CLOUD, DATA, MACHINE } from "./destruction.js";
import { MERGING, PUBLISHING, REWRITING } from "./publishing.js";
import type { Row, Table } from "./row.js";

const TABLES: readonly Table[] = [
  PUBLISHING,
  MERGING,
  REWRITING,
  CLOUD,
  DATA,
  MACHINE,
  CREDENTIALS,
  SELF_PROTECTION,
];

const REHEARSALS = "--dry-run --dryrun -dry-run --dryRun --help -help";
/** These write long options with one dash. */
const SINGLE_DASH = /^(?:terraform|tofu|terragrunt|mvnw?|vault|migrate|consul)$/;
/** Their values are prose or names, which could spell a subcommand. */
const VALUED =
  "--title --body --message --search --query --filter --name --description --notes --namespace --profile --region --context --repo --project --project-name --workspace --task --tests --exclude-task";
/** Short options mean something else in each program. */
const OWN_VALUED: [programs: RegExp, options: string][] = [
  [/^(?:kubectl|oc|helm|flux)$/, "-n -l -f"],
  [/^az$/, "-n -g"],
  [/^gradlew?$/, "-x -p"],
  [/^mvnw?$/, "-pl --projects -P -f -rf"],
  [/^npm$/, "-w --prefix"],
  [/^pnpm$/, "-F -C"],
  [/^(?:docker|podman)/, "-p"],
];

/** After one of these, what follows is its object and no subcommand: `npm -s run publish`. */
const TAKES_OBJECT =
  /^(?:run|get|list|ls|view|show|describe|info|logs|search|install|add|test|exec|explain)$/;
/** The same, among the nested groups of a cloud's client, where `run` and `logs` name services. */
const ONLY_LOOKS = /^(?:describe|list|show|read|get|tail)$/;

/** No subcommand stands further along than this. */
const MOST_OPERANDS = 30;

export function applyTables(call: Invocation): void {
  for (const { rule, what, rows } of TABLES) {
    if (isListed(call, rows)) {
      call.stop(rule, what);
    }
  }
}

export function printsToken(call: Invocation): boolean {
  return isListed(call, TOKEN_PRINTERS);
}

function isListed(call: Invocation, rows: readonly Row[]): boolean {
  return rows.some((row) => isAmong(call.name, row.programs) && matches(row, call));
}

function matches(row: Row, call: Invocation): boolean {
  // `cargo +nightly publish` names a toolchain first.
  const words = call.words.filter((word) => !word.startsWith("+"));
  const [, own = ""] = OWN_VALUED.find(([programs]) => programs.test(call.name)) ?? [];
  const syntax = { valued: `${VALUED} ${own}`, singleDash: SINGLE_DASH.test(call.name) };
  const args = call.parse(syntax, words);
  if (isRehearsal(call.name, args, words) || !meetsConditions(row, args, words.join(" "))) {
    return false;
  }
  call.session.budget.spend(words.length);
  return row.commands.some((command) => startsWith(args, command.split(" ").filter(Boolean), 0));
}

/** With a value, `-h` names a host and `--version` a version. */
function isRehearsal(program: string, args: Arguments, words: readonly string[]): boolean {
  const asksAboutItself = /^(?:-h|--version)$/.test(words.at(-1) ?? "");
  const asksForHelp = args.operands.at(program === "aws" ? -1 : 0) === "help";
  return asksAboutItself || asksForHelp || args.has(REHEARSALS);
}

function meetsConditions(row: Row, args: Arguments, line: string): boolean {
  if (row.unless !== undefined && args.has(row.unless)) {
    return false;
  }
  if (row.with !== undefined && !args.has(row.with)) {
    return false;
  }
  return row.saying?.test(line) !== false && row.unlessSaying?.test(line) !== true;
}

/** An operand that follows an option may be that option's value, so it may also be passed over. */
function startsWith(args: Arguments, wanted: readonly string[], index: number): boolean {
  const [word, ...rest] = wanted;
  const operand = args.operands[index];
  if (word === undefined) {
    return true;
  }
  if (operand === undefined || index > MOST_OPERANDS) {
    return false;
  }
  if (word === "**") {
    return (
      startsWith(args, rest, index) ||
      (!ONLY_LOOKS.test(operand) && startsWith(args, wanted, index + 1))
    );
  }
  const isIt = word.split("|").some((spelling) => couldName(spelling, operand));
  if (isIt && startsWith(args, rest, index + 1)) {
    return true;
  }
  const mayBeValue = args.maybeValues.has(index) && !TAKES_OBJECT.test(operand);
  return mayBeValue && startsWith(args, wanted, index + 1);
}
