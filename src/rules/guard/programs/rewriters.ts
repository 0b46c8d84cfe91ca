import { derivedFrom, SECRET, UNKNOWN } from "../marks.js";
import type { Invocation, Program } from "../shell/invocation.js";
import { subshell } from "../shell/session.js";
import { credentialIn } from "./settings.js";
import { inputOf, splitScript } from "./text.js";

/* Programs that rewrite text by a script, and can do so in place. */

const SED_WRITES = /(?:^|[;/]) ?w (?<file>[^\s;]+)$/gm;
const AWK_WRITES = />>? ?"(?<file>[\w./-]+)" ?[;}]/g;
const AWK_RUNS = /\bsystem\(\s*"(?<line>(?:[^"\\]|\\.)*)"(?<more>\s*[^\s)])?/g;

function writtenBy(scripts: readonly string[], form: RegExp): string[] {
  return Array.from(scripts.join("\n").matchAll(form), ({ groups }) => groups?.file ?? "");
}

/** What a script makes of its input may hold any credential that the script does. */
function rewritten(input: string, script: readonly string[]): string {
  return credentialIn(script) === undefined ? derivedFrom(input) : SECRET;
}

function sed(call: Invocation): void {
  // `-i.bak` and BSD's `-i ''` carry a suffix that is neither more options nor the script.
  const words = call.words
    .map((word) => word.replace(/^(-[nErsuz]*i).+$/, "$1"))
    .filter((word, index) => !(/^(?:\.\w+)?$/.test(word) && call.words[index - 1] === "-i"));
  const args = call.parse({ valued: "-e --expression -f --file -l" }, words);
  const { scripts, files } = splitScript(args, "-e --expression -f --file");
  call.write(writtenBy(scripts, SED_WRITES));
  if (args.has("-i") || args.hasStartOf("--in-place")) {
    call.write(files, scripts.join("\n"), true);
    return;
  }
  call.read(files);
  call.output = rewritten(inputOf(call, files), scripts);
}

function awk(call: Invocation): void {
  const args = call.parse({ valued: "-F -v -f --file -i --include" });
  const { scripts, files } = splitScript(args, "-f --file");
  const inputs = files.filter((file) => !/^\w+=/.test(file));
  call.read(inputs);
  call.write(writtenBy(scripts, AWK_WRITES));
  call.write(args.value("-i --include") === "inplace" ? inputs : []);
  for (const { groups } of scripts.join("\n").matchAll(AWK_RUNS)) {
    call.startScript(`${groups?.line}${groups?.more ? UNKNOWN : ""}`, subshell(call.shell), null);
  }
  call.output = derivedFrom(inputOf(call, inputs));
}

function query(call: Invocation): void {
  // These take a name and a value.
  const isArgument = (index: number): boolean => /^--arg(?:json)?$/.test(call.words[index] ?? "");
  const words = call.words.filter(
    (_word, index) => ![index, index - 1, index - 2].some(isArgument),
  );
  const args = call.parse({ valued: "-f --from-file --indent" }, words);
  const operands = /^(?:e|ea|eval|eval-all)$/.test(args.operands[0] ?? "")
    ? args.operands.slice(1)
    : args.operands;
  const files = args.has("-f --from-file") ? operands : operands.slice(1);
  call.read(files);
  call.write(args.has("-i --inplace --in-place") ? files : [], operands[0], true);
  call.output = rewritten(inputOf(call, files), call.words);
}

function replace(call: Invocation): void {
  const [, replacement = "", ...files] = call.parse().operands;
  call.write(files, replacement, true);
}

export const REWRITERS: Record<string, Program> = {
  "sed gsed": sed,
  "awk gawk mawk": awk,
  "jq yq gojq": query,
  sd: replace,
};
