import { DOWNLOADED, isSecretName, SECRET, UNKNOWN } from "../marks.js";
import type { Invocation } from "../shell/invocation.js";
import { subshell } from "../shell/session.js";
import { noteFiles } from "./files.js";
import { type Call, Source } from "./source.js";
import { DESTROYS_DATA, isDestructiveSql } from "./sql.js";

/* What the standard libraries of Python, Node, Ruby, Perl and PHP call each kind of action. */
const RUNS =
  /(?:^|[.:])(?:system|[Pp]open3?|exec(?:File)?Sync|execFile|spawn(?:Sync)?|shell_exec|passthru|check_(?:call|output)|get(?:status)?output|execvp?)$|^(?:exec|script)$/;
/** Databases and regular expressions have these too, so they count only beside a library of processes. */
const MAY_RUN = /(?:^|\.)(?:run|call)$|\.exec$/;
const PROCESS_LIBRARY = /subprocess|child_process/;
const FETCHES =
  /\b(?:urlopen|urlretrieve|(?:requests|httpx|axios|https?)\.get|fetch|Net::HTTP|URI\.open|LWP|file_get_contents|get)\b/;
const EVALUATES = /(?<![\w.])(?:exec|eval|Function|instance_eval)\b|\bruns?In\w+Context\b/;
const PRINTS = /(?:^|\.)(?:p?print|puts|log|write|echo)$/;
const QUERIES =
  /(?:^|\.)(?:exec(?:ute)?(?:script|_sql)?|query|raw|run|sql|statement|\$executeRaw\w*)$/;
const DROPS = /(?:^|\.)(?:drop_?(?:[dD]atabase|all)|flush(?:all|db|All|Db))$/;
const DESTROYS_RESOURCE =
  /(?:^|\.)(?:delete_(?:bucket|table|stack|cluster|db_\w+)|terminate_instances)$/;
const LOADS_ENV_FILE = /dotenv|--env-file|loadEnvFile/;
const WHOLE_ENVIRONMENT = /(?:process\.env|os\.environ)\s*(?:[),]|$)|dotenv_values\(|\.parsed\b/;

/** Judges an interpreter's code by what its calls do. It catches plain code, not disguised code. */
export function judgeCode(call: Invocation, text: string, words: readonly string[]): void {
  const home = call.shell.variables.get("HOME") ?? UNKNOWN;
  const passed = text.replace(/\b(?:sys\.argv|process\.argv)\[1\]|\$?ARGV\[0\]/g, () =>
    JSON.stringify(words[0] ?? UNKNOWN),
  );
  const source = new Source(passed, home, call.session.budget);
  if (runsDownload(call, source)) {
    call.stop("remote-code", "It runs code straight from a download.");
    return;
  }
  const doubtful = PROCESS_LIBRARY.test(text) ? source.calls(MAY_RUN) : [];
  for (const found of [...source.calls(RUNS), ...doubtful]) {
    runCommand(call, source, found);
  }
  if (/^(?:ruby|perl|php|zx)/.test(call.name)) {
    for (const { text: line } of source.strings.filter(({ quote }) => quote === "`")) {
      call.startScript(line, subshell(call.shell), null);
    }
  }
  noteFiles(call, source);
  judgeClients(call, source);
  call.output = fetches(source) ? DOWNLOADED : call.output;
  const printed = source.calls(PRINTS).flatMap(({ operands }) => operands);
  if (printed.some((operand) => showsSecret(source, operand))) {
    call.output = SECRET;
  }
  const showsAll = printed.some((operand) => WHOLE_ENVIRONMENT.test(operand));
  if (showsAll && LOADS_ENV_FILE.test(`${text} ${call.words.join(" ")}`)) {
    call.read([".env"]);
  }
}

/** Calls to a database's or a cloud's client library. */
function judgeClients(call: Invocation, source: Source): void {
  const statements = source
    .calls(QUERIES)
    .flatMap(({ operands }) => source.stringsIn(operands[0] ?? ""));
  const isInMemory = source.strings.some(({ text }) => text.includes(":memory:"));
  if (!isInMemory && (statements.some(isDestructiveSql) || source.calls(DROPS).length > 0)) {
    call.stop("deletion", DESTROYS_DATA);
  }
  if (source.calls(DESTROYS_RESOURCE).length > 0) {
    call.stop("deletion", "It destroys cloud resources.");
  }
}

function fetches({ code, strings }: Source): boolean {
  return strings.some(({ text }) => /^https?:\/\//.test(text)) && FETCHES.test(code);
}

function runsDownload(call: Invocation, source: Source): boolean {
  const { code, strings } = source;
  // A downloaded value inside an expression is data. At the start of a statement it is the program.
  if (
    code.split(/[;\n]/).some((statement) => statement.trimStart().slice(0, 2).includes(DOWNLOADED))
  ) {
    return true;
  }
  const isFed = [call.stdin ?? "", ...strings.map(({ text }) => text)].some((text) =>
    text.includes(DOWNLOADED),
  );
  return EVALUATES.test(code) && (isFed || fetches(source));
}

/** One string is a line of shell. Several are a program and its arguments. */
function runCommand(call: Invocation, source: Source, { name, operands }: Call): void {
  if (name === "exec" && call.name.startsWith("py")) {
    return;
  }
  const given = operands.filter((operand) => !/^\s*(?:\{|\w+\s*[=:])/.test(operand));
  const words = given.flatMap((operand) => source.stringsIn(operand));
  const [line, ...more] = words;
  if (line === undefined) {
    return;
  }
  if (more.length === 0 || line.includes(" ")) {
    call.startScript(words.join(""), subshell(call.shell), null);
  } else {
    call.start(words, null);
  }
}

/** A variable that is printed whole, not tested or measured. */
function showsSecret(source: Source, printed: string): boolean {
  const lookUp =
    /^\s*(?:process\.env|os\.environ|os\.getenv|ENV)(?:\.get)?(?:\.(?<name>\w+)|[[(](?<slot>⟦\d+⟧)[\])])\s*\)?\s*$/;
  const { name, slot } = lookUp.exec(printed)?.groups ?? {};
  return isSecretName(name ?? source.stringsIn(slot ?? "")[0] ?? "");
}
