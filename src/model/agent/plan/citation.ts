export type Citation =
  { kind: "lines"; path: string; first: number; last: number } | { kind: "commit"; id: string };

const LINES = /^(?:\.\/)?(?<path>.+):(?<first>\d{1,9})(?:-(?<last>\d{1,9}))?$/;
const COMMIT = /^[0-9a-f]{7,64}$/i;

/** `path:line`, `path:first-last` or a commit's id. Null for anything else. */
export function readCitation(written: string): Citation | null {
  if (COMMIT.test(written)) {
    return { kind: "commit", id: written.toLowerCase() };
  }
  const { path, first, last = first } = LINES.exec(written)?.groups ?? {};
  return path === undefined
    ? null
    : { kind: "lines", path, first: Number(first), last: Number(last) };
}
