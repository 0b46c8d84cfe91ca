import type { Arguments } from "../arguments.js";
import { couldName } from "../paths/wildcards.js";
import type { Invocation } from "../shell/invocation.js";
import { CREDENTIALS, SELF_PROTECTION } from "./credentials.js";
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

const REHEARSALS = "--dry-run --dryrun -dry-run --help -help -h --version";
/** These write long options with one dash. */
const SINGLE_DASH = /^(?:terraform|tofu|terragrunt|mvnw?|vault)$/;
/** Their values are prose or names, which could spell a subcommand. */
const VALUED =
  "--title --body --message --search --query --filter --name --description --notes --namespace --profile --region --context --repo --project";

export function applyTables(call: Invocation): void {
  for (const { rule, what, rows } of TABLES) {
    const own = rows.filter(({ programs }) => ` ${programs} `.includes(` ${call.name} `));
    if (own.some((row) => matches(row, call))) {
      call.stop(rule, what);
    }
  }
}

function matches(row: Row, call: Invocation): boolean {
  // `cargo +nightly publish` names a toolchain first.
  const words = call.words.filter((word) => !word.startsWith("+"));
  const args = call.parse({ valued: VALUED, singleDash: SINGLE_DASH.test(call.name) }, words);
  const isHarmless =
    args.has(REHEARSALS) || args.operands.includes("help") || (row.unless && args.has(row.unless));
  if (
    isHarmless ||
    (row.with && !args.has(row.with)) ||
    row.saying?.test(words.join(" ")) === false
  ) {
    return false;
  }
  return row.commands.some((command) => startsWith(args, command.split(" ").filter(Boolean), 0));
}

/** An operand that follows an option may be that option's value, so it may also be passed over. */
function startsWith(args: Arguments, wanted: readonly string[], index: number): boolean {
  const [word, ...rest] = wanted;
  const operand = args.operands[index];
  if (word === undefined) {
    return true;
  }
  if (word === "**") {
    return (
      startsWith(args, rest, index) ||
      (operand !== undefined && startsWith(args, wanted, index + 1))
    );
  }
  if (operand === undefined) {
    return false;
  }
  const isIt = word.split("|").some((spelling) => couldName(spelling, operand));
  if (isIt && startsWith(args, rest, index + 1)) {
    return true;
  }
  return (
    args.maybeValues.has(index) && !READS_ONLY.test(operand) && startsWith(args, wanted, index + 1)
  );
}

/** After one of these, what follows is its object and no subcommand: `npm -s run publish`. */
const READS_ONLY =
  /^(?:run|get|list|ls|view|show|describe|info|logs|search|install|add|test|exec|explain)$/;
