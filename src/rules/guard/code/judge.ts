import { DOWNLOADED, isSecretName, SECRET, UNKNOWN } from "../marks.js";
import type { Invocation } from "../shell/invocation.js";
import { subshell } from "../shell/session.js";
import { type Call, hasString, Source } from "./source.js";

/* What the standard libraries of Python, Node, Ruby, Perl and PHP call each kind of action. */
const RUNS =
  /(?:^|[.:])(?:system|[Pp]open3?|exec(?:File)?(?:Sync)?|spawn(?:Sync)?|shell_exec|passthru|check_(?:call|output)|get(?:status)?output|execvp?)$|^(?:subprocess|sp)\.(?:run|call)$|^(?:run|call|script)$/;
const REMOVES_TREE =
  /(?:^|[.:])(?:rmtree|remove_tree|rm_rf?|remove_(?:dir|entry)|removeSync|emptyDirSync|rimraf(?:\.sync|Sync)?)$/;
const REMOVES =
  /(?:^|[.:])(?:rm(?:dir)?(?:Sync)?|unlink(?:Sync)?|rm_f)$|^(?:os|Deno|fs)\.remove$|^File\.delete$/;
const OPENS = /(?:^|[.:])f?open(?:Sync)?$/;
const READS =
  /(?:^|[.:])(?:read(?:Text)?File(?:Sync)?|createReadStream|read_(?:text|bytes|csv)|file_get_contents|readfile|readlines|dotenv_values|slurp)$|^(?:File|IO)\.(?:read|foreach)$|^Bun\.file$/;
const WRITES =
  /(?:^|[.:])(?:(?:write|append)(?:Text)?File(?:Sync)?|createWriteStream|write_(?:text|bytes)|file_put_contents|truncate(?:Sync)?)$|^(?:File|IO|Bun)\.write$/;
const COPIES =
  /(?:^|[.:])(?:copy(?:2|file|tree|File(?:Sync)?)?|cp(?:Sync|_r)?|move|mv|rename(?:Sync)?)$|^os\.replace$/;
const FETCHES =
  /\b(?:urlopen|urlretrieve|(?:requests|httpx|axios|https?)\.get|fetch|Net::HTTP|URI\.open|LWP|file_get_contents|get)\b/;
const EVALUATES = /(?<![\w.])(?:exec|eval|Function|instance_eval)\b|\bruns?In\w+Context\b/;
const PRINTS = /(?:^|\.)(?:print|puts|log|write|echo)$/;

/** Judges an interpreter's code by what its calls do. It catches plain code, not disguised code. */
export function judgeCode(call: Invocation, text: string, words: readonly string[]): void {
  const home = call.shell.variables.get("HOME") ?? UNKNOWN;
  const passed = text.replace(/\b(?:sys\.argv|process\.argv)\[1\]|\$?ARGV\[0\]/g, () =>
    JSON.stringify(words[0] ?? UNKNOWN),
  );
  const source = new Source(passed, home);
  if (runsDownload(call, source)) {
    call.stop("remote-code", "It runs code straight from a download.");
    return;
  }
  for (const found of source.calls(RUNS)) {
    runCommand(call, source, found);
  }
  if (/^(?:ruby|perl|php|zx)/.test(call.name)) {
    for (const { text: line } of source.strings.filter(({ quote }) => quote === "`")) {
      call.startScript(line, subshell(call.shell), null);
    }
  }
  noteFiles(call, source);
  if (source.calls(PRINTS).some(({ operands }) => showsSecret(source, operands.join(",")))) {
    call.output = SECRET;
  }
}

function runsDownload(call: Invocation, { code, strings }: Source): boolean {
  if (code.includes(DOWNLOADED)) {
    return true;
  }
  const namesUrl = strings.some(({ text }) => /^https?:\/\//.test(text));
  const isFed = call.stdin?.includes(DOWNLOADED) === true;
  return EVALUATES.test(code) && (isFed || (namesUrl && FETCHES.test(code)));
}

/** One string is a line of shell. Several are a program and its arguments. */
function runCommand(call: Invocation, source: Source, { operands }: Call): void {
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

function noteFiles(call: Invocation, source: Source): void {
  const subject = ({ name, receiver, operands }: Call): string => {
    const isMethod = /(?:^|\.)(?:unlink|rmdir|open|(?:read|write)_(?:text|bytes))$/.test(name);
    const owner = receiver || name.split(".").slice(0, -1).join(".");
    const isOnPath = isMethod && !/^(?:os|fs|io|File|codecs)?$|require/.test(owner);
    return source.pathIn(isOnPath ? owner : (operands[0] ?? ""));
  };
  const content = source.strings.map(({ text }) => text).join("\n");

  call.delete(source.calls(REMOVES_TREE).map(subject), true);
  for (const found of source.calls(REMOVES)) {
    call.delete(
      [subject(found)],
      found.operands.some((operand) => operand.includes("recursive")),
    );
  }
  call.read(source.calls(READS).map(subject));
  call.write(source.calls(WRITES).map(subject).filter(isNamed), content, true);
  for (const found of source.calls(OPENS)) {
    const strings = source.stringsIn(found.operands.join(","));
    // Perl names the handle first and the file last.
    const path = call.name.startsWith("perl")
      ? (strings.at(-1) ?? "").replace(/^[<>]+/, "")
      : subject(found);
    if (strings.some((mode) => /^(?:[wax]b?\+?|r\+|>>?.*)$/.test(mode))) {
      call.write([path].filter(isNamed), content, true);
    } else {
      call.read([path]);
    }
  }
  for (const { operands } of source.calls(COPIES).filter((each) => each.operands.some(hasString))) {
    const [from = "", to = ""] = operands;
    call.read([source.pathIn(from)], true);
    call.write([source.pathIn(to)].filter(isNamed));
  }
}

function isNamed(path: string): boolean {
  return path !== `./${UNKNOWN}`;
}

/** A variable that is printed whole, not tested or measured. */
function showsSecret(source: Source, printed: string): boolean {
  const lookUp =
    /^\s*(?:process\.env|os\.environ|os\.getenv|ENV)(?:\.get)?(?:\.(?<name>\w+)|[[(](?<slot>⟦\d+⟧)[\])])\s*\)?\s*$/;
  const { name, slot } = lookUp.exec(printed)?.groups ?? {};
  return isSecretName(name ?? source.stringsIn(slot ?? "")[0] ?? "");
}
