import type { Invocation, Program } from "../shell/invocation.js";

/** The files that a unified diff, or Codex's own patch format, changes. */
export function patchedFiles(patch: string): string[] {
  const headers =
    /^(?:(?:\+\+\+|---) (?:[ab]\/)?|\*\*\* (?:(?:Add|Update|Delete) File|Move to): )(?<path>[^\t\r\n]+)/gm;
  return [...new Set(Array.from(patch.matchAll(headers), ({ groups }) => groups?.path ?? ""))];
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
