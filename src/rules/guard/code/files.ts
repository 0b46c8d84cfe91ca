import { UNKNOWN } from "../marks.js";
import type { Invocation } from "../shell/invocation.js";
import { type Call, hasString, type Source } from "./source.js";

/* What the standard libraries of Python, Node, Ruby, Perl and PHP call each action on a file. */
const REMOVES_TREE =
  /(?:^|[.:])(?:rmtree|remove_tree|rm_rf?|remove_(?:dir|entry)|removeSync|emptyDirSync|rimraf(?:\.sync|Sync)?)$/;
const REMOVES =
  /(?:^|[.:])(?:rm(?:dir)?(?:Sync)?|unlink(?:Sync)?|rm_f)$|^(?:os|Deno|fs)\.remove$|^File\.delete$/;
const OPENS = /(?:^|[.:])f?open(?:Sync)?$/;
const READS =
  /(?:^|[.:])(?:read(?:Text)?File(?:Sync)?|createReadStream|read_(?:text|bytes|csv)|file_get_contents|readfile|readlines|dotenv_values|slurp)$|\w\.read$|^(?:File|IO)\.foreach$|^Bun\.file$/;
const WRITES =
  /(?:^|[.:])(?:(?:write|append)(?:Text)?File(?:Sync)?|createWriteStream|write_(?:text|bytes)|file_put_contents|truncate(?:Sync)?)$|^(?:File|IO|Bun)\.write$/;
const COPIES =
  /(?:^|[.:])(?:copy(?:2|file|tree|File(?:Sync)?)?|cp(?:Sync|_r)?|move|mv|rename(?:Sync)?)$|^os\.replace$/;
const MOVES = /(?:^|[.:])(?:move|mv|rename(?:Sync)?|replace)$/;
const WRITING_MODE = /^(?:[wax][bt]?\+?|r\+|>>?.*)$/;

/** Notes what some code reads, writes and deletes. */
export function noteFiles(call: Invocation, source: Source): void {
  const subjects = (names: RegExp): string[] =>
    source.calls(names).flatMap((found) => subjectsOf(found, source));
  const content = source.strings.map(({ text }) => text).join("\n");

  call.delete(subjects(REMOVES_TREE), true);
  for (const found of source.calls(REMOVES)) {
    const isRecursive = found.operands.some((operand) => operand.includes("recursive"));
    call.delete(subjectsOf(found, source), isRecursive);
  }
  call.read(subjects(READS));
  call.read(subjects(/^require$/).filter((path) => /^[./].*\.json$/.test(path)));
  call.write(subjects(WRITES).filter(isNamed), content, true);
  for (const found of source.calls(OPENS)) {
    const strings = source.stringsIn(found.operands.join(","));
    // Perl names the handle first and the file last.
    const paths = call.name.startsWith("perl")
      ? strings.slice(-1).map((last) => last.replace(/^[<>]+/, ""))
      : subjectsOf(found, source);
    if (strings.some((mode) => WRITING_MODE.test(mode))) {
      call.write(paths.filter(isNamed), content, true);
    } else {
      call.read(paths);
    }
  }
  for (const { name, operands } of source.calls(COPIES)) {
    if (operands.some(hasString)) {
      const [from = "", to = ""] = operands.map((operand) => source.pathIn(operand));
      call.read([from], true);
      call.alter(MOVES.test(name) ? [from].filter(isNamed) : [], false);
      call.write([to].filter(isNamed));
    }
  }
}

/** The paths that a call acts on: its first argument, or in `Path("a").unlink()` its receiver. */
function subjectsOf({ name, receiver, operands }: Call, source: Source): string[] {
  const isMethod = /(?:^|\.)(?:unlink|rmdir|open|(?:read|write)_(?:text|bytes))$/.test(name);
  const owner = receiver || name.split(".").slice(0, -1).join(".");
  const isOnPath = isMethod && !/^(?:os|fs|io|File|codecs)?$|require/.test(owner);
  return source.pathsIn(isOnPath ? owner : (operands[0] ?? ""));
}

function isNamed(path: string): boolean {
  return path !== `./${UNKNOWN}`;
}
