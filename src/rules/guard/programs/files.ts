import type { Arguments } from "../arguments.js";
import { absolute, baseName, folderOf } from "../paths/spelling.js";
import { isStream } from "../paths/system.js";
import type { Invocation, Program } from "../shell/invocation.js";

function isRecursive(args: Arguments, short: string): boolean {
  return args.has(short) || args.hasStartOf("--recursive");
}

function rm(call: Invocation): void {
  const args = call.parse();
  if (!args.has("--help --version")) {
    call.delete(args.operands, isRecursive(args, "-r -R"));
  }
}

interface Transfer {
  source: string;
  target: string;
}

/** Where each source ends up: at the last operand, or inside it when that is a folder. */
export function transfersOf(call: Invocation, args: Arguments): Transfer[] {
  const folder = args.value("-t --target-directory");
  const sources = folder === undefined ? args.operands.slice(0, -1) : args.operands;
  const last = folder ?? args.operands.at(-1) ?? "";
  const isFolder =
    folder !== undefined ||
    sources.length > 1 ||
    /(?:^|\/)\.{0,2}$/.test(last) ||
    call.kindOf(last) === "folder";
  return sources.map((source) => ({
    source,
    target: isFolder ? `${last}/${baseName(source)}` : last,
  }));
}

const TRANSFER_OPTIONS = "-t --target-directory -S --suffix";

function copy(call: Invocation): void {
  const valued = call.name === "install" ? `${TRANSFER_OPTIONS} -m --mode -o -g` : TRANSFER_OPTIONS;
  const args = call.parse({ valued });
  if (call.name === "install" && args.has("-d --directory")) {
    return;
  }
  for (const { source, target } of transfersOf(call, args)) {
    call.read([source], true);
    call.write([target], call.contentOf(source));
  }
}

function move(call: Invocation): void {
  const args = call.parse({ valued: TRANSFER_OPTIONS });
  for (const { source, target } of transfersOf(call, args)) {
    if (isStream(args.operands.at(-1) ?? "")) {
      call.delete([source], true);
      continue;
    }
    // Under another name, a secret could be read freely. Renaming it to another such name is tidying.
    if (!baseName(target).startsWith(baseName(source)) || baseName(target) === baseName(source)) {
      call.read([source], true);
    }
    call.alter([source], isTree(call, source));
    call.write([target], call.contentOf(source));
  }
}

/** What is not there to look at is a folder unless its name ends as a file's does. */
function isTree(call: Invocation, path: string): boolean {
  const kind = call.kindOf(path);
  return kind === null ? !/[^./]\.\w+$/.test(path) : kind === "folder";
}

function link(call: Invocation): void {
  for (const { source, target } of transfersOf(call, call.parse({ valued: TRANSFER_OPTIONS }))) {
    if (baseName(source) !== baseName(target)) {
      call.read([source], true);
    }
    call.alter([target], false);
    const name = call.pathOf(target);
    call.session.links.unshift({ name, target: absolute(folderOf(name), source) });
  }
}

function changeMode(call: Invocation): void {
  // `chmod -x FILE` has a mode that looks like an option.
  const words = call.words.map((word) =>
    call.name === "chmod" && /^-[rwx]+$/.test(word) ? "mode" : word,
  );
  const args = call.parse({}, words);
  call.alter(args.operands.slice(args.has("--reference") ? 0 : 1), isRecursive(args, "-R"));
}

function dd(call: Invocation): void {
  const operand = (name: string): string[] =>
    call.words.filter((word) => word.startsWith(name)).map((word) => word.slice(name.length));
  call.read(operand("if="));
  call.write(operand("of="), operand("if=").length > 0 ? null : call.stdin);
}

function tee(call: Invocation): void {
  const args = call.parse();
  call.write(args.operands, call.stdin, args.has("-a --append"));
  call.output = call.stdin ?? call.output;
}

function edit(call: Invocation): void {
  const args = call.parse({ valued: "-c -S -u" });
  const files = args.operands.filter((word) => !word.startsWith("+"));
  call.read(files);
  call.write(args.has("-R") ? [] : files);
}

export const FILE_TOOLS: Record<string, Program> = {
  "rm grm srm": rm,
  "unlink rmdir": (call) => call.delete(call.parse().operands, false),
  "rimraf del-cli del trash trash-put premove": (call) => call.delete(call.parse().operands, true),
  gio: (call) =>
    call.delete(/^(?:trash|remove)$/.test(call.words[0] ?? "") ? call.words.slice(1) : [], true),
  // Nothing that it touches can be got back, so one file counts as a folder does.
  shred: (call) => call.delete(call.parse({ valued: "-n -s --iterations --size" }).operands, true),
  "cp install ditto": copy,
  mv: move,
  ln: link,
  "chmod chown chgrp chattr": changeMode,
  touch: (call) => call.write(call.parse({ valued: "-d -t -r --date" }).operands, null, true),
  truncate: (call) => call.write(call.parse({ valued: "-s --size -r" }).operands),
  mkdir: () => undefined,
  dd,
  "tee sponge": tee,
  "vi vim nvim nano emacs ed ex pico": edit,
};
