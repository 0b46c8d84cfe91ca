import { derivedFrom, isKnown, isSecretName, SECRET, UNKNOWN } from "../marks.js";
import { baseName, folderOf } from "../paths/spelling.js";
import type { Invocation, Program } from "../shell/invocation.js";

/* Programs whose output can be worked out, since it may go on to name a path or be run. */

/** Stands for a listing of the environment, which shows credentials only when searched for them. */
export const ENVIRONMENT = `${UNKNOWN}=${UNKNOWN}\n`;

function unescaped(text: string): string {
  return text
    .replace(/\\x([0-9a-f]{2})/gi, (_all, hex: string) =>
      String.fromCharCode(Number.parseInt(hex, 16)),
    )
    .replace(/\\[n0]/g, "\n")
    .replaceAll("\\t", "\t");
}

function echo(call: Invocation): void {
  const start = call.words.findIndex((word) => !/^-[neE]+$/.test(word));
  const text = start === -1 ? "" : call.words.slice(start).join(" ");
  const escapes = call.words.slice(0, start).some((option) => option.includes("e"));
  call.output = `${escapes ? unescaped(text) : text}\n`;
}

function printf(call: Invocation): void {
  const [format = "", ...values] = call.words[0] === "--" ? call.words.slice(1) : call.words;
  const slots = /%[-\d.]*[a-z]/g;
  let used = 0;
  call.output = "";
  do {
    const line = unescaped(format).replace(slots, () => values[used++] ?? "");
    call.session.budget.carry(format);
    call.output += line;
  } while (used > 0 && used < values.length);
}

function base64(call: Invocation): void {
  const args = call.parse({ valued: "-w --wrap -o --output" });
  call.read(args.operands);
  const input = args.operands.length > 0 ? call.contentOf(args.operands[0] ?? "") : call.stdin;
  const decodes = args.has("-d -D --decode") && input !== null && isKnown(input);
  call.output = decodes ? Buffer.from(input, "base64").toString() : derivedFrom(input);
}

function mktemp(call: Invocation): void {
  const args = call.parse({ valued: "-p --suffix" });
  const [template] = args.operands;
  const folder = args.value("-p --tmpdir") ?? call.shell.variables.get("TMPDIR");
  const isPlaced = template !== undefined && !args.has("-t -p --tmpdir");
  call.output = isPlaced ? template : `${folder}/tmp.${call.session.parts.length}`;
}

function printenv(call: Invocation): void {
  const names = call.parse().operands;
  const values = names.map((name) => (isSecretName(name) ? SECRET : UNKNOWN));
  call.output = names.length === 0 ? ENVIRONMENT : values.join("\n");
}

function fromOperand(change: (operand: string, call: Invocation) => string): Program {
  return (call) => {
    call.output = change(call.parse().operands[0] ?? UNKNOWN, call);
  };
}

/** A listing names what a wildcard would. */
function ls(call: Invocation): void {
  const args = call.parse();
  const listed = args.operands.length === 0 ? ["*"] : args.operands;
  const names = listed.map((each) =>
    call.kindOf(each) === "folder" && !args.has("-d") ? "*" : each,
  );
  call.output = `${names.join("\n")}\n`;
}

export const PRINTERS: Record<string, Program> = {
  echo,
  printf,
  base64,
  mktemp,
  printenv,
  ls,
  pwd: fromOperand((_none, call) => call.shell.cwd),
  "which whereis": fromOperand((name) => `/usr/bin/${name}`),
  dirname: fromOperand((path) => (isKnown(path) ? folderOf(path) : UNKNOWN)),
  basename: fromOperand((path) => (isKnown(path) ? baseName(path) : "name")),
  "realpath readlink": fromOperand((path, call) => call.realPathOf(path)),
  "date seq whoami uname hostname uuidgen nproc id": fromOperand(() => "0"),
};
