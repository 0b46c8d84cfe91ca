import type { Invocation, Program } from "../shell/invocation.js";

const HEADERS = [
  /^\*\*\* (?:(?:Add|Update|Delete) File|Move to): (?<path>[^\t\r\n]+)/gm,
  // With no more of a header after it, such a line removes a comment of SQL or Lua.
  /^--- (?:[ab]\/)?(?<path>[^\t\r\n]+)(?:\t.*)?\r?\n(?:\+\+\+ |\*{15})/gm,
  /^\+\+\+ (?:[ab]\/)?(?<path>[^\t\r\n]+)/gm,
];

/** The files that a diff, or Codex's own patch format, changes. */
export function patchedFiles(patch: string): string[] {
  const headers = HEADERS.flatMap((header) => [...patch.matchAll(header)]);
  return [...new Set(headers.map(({ groups }) => groups?.path ?? ""))];
}

export function addedLines(patch: string): string {
  return patch
    .split("\n")
    .filter((line) => line.startsWith("+"))
    .join("\n");
}

function patch(call: Invocation): void {
  const args = call.parse({ valued: "-p -i --input -d --directory -o" });
  if (args.has("--dry-run")) {
    return;
  }
  const file = args.value("-i --input") ?? args.operands[1] ?? "-";
  const isInline = call.name !== "patch" && args.operands.length > 0;
  const text = (isInline ? args.operands[0] : call.contentOf(file)) ?? "";
  call.write(
    [...(isInline ? [] : args.operands.slice(0, 1)), ...patchedFiles(text)],
    addedLines(text),
  );
}

export const PATCHERS: Record<string, Program> = { "patch apply_patch applypatch": patch };
