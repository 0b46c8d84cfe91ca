import type { SecretsPolicy } from "../../../model/config/gate.js";
import type { SecretFinding } from "../../../model/gate/change.js";
import { findSecrets } from "../../../model/secrets.js";

const HUNK_HEADER = /^@@ -\d+(?:,\d+)? \+(?<start>\d+)/;

/** The credentials in the added lines of one file's unified diff. */
export function scanPatch(path: string, patch: string, policy: SecretsPolicy): SecretFinding[] {
  const findings: SecretFinding[] = [];
  // Null until the first hunk: `+++ b/file` is a header before it, and an added line after.
  let number: number | null = null;
  for (const line of patch.split("\n")) {
    const start = HUNK_HEADER.exec(line)?.groups?.start;
    if (start !== undefined) {
      number = Number(start);
    } else if (number !== null && !/^[-\\]/.test(line)) {
      if (line.startsWith("+")) {
        findings.push(...scanLine(path, number, line.slice(1), policy));
      }
      number += 1;
    }
  }
  return findings;
}

/** For a file with no patch. */
export function scanAddedLines(
  path: string,
  before: string | null,
  after: string,
  policy: SecretsPolicy,
): SecretFinding[] {
  return addedLines(before, after).flatMap(({ number, content }) =>
    scanLine(path, number, content, policy),
  );
}

/** A line is added when `after` has it more often than `before`. */
export function addedLines(
  before: string | null,
  after: string,
): { number: number; content: string }[] {
  const known = new Map<string, number>();
  for (const line of before === null ? [] : linesOf(before)) {
    known.set(line, (known.get(line) ?? 0) + 1);
  }
  return linesOf(after).flatMap((line, index) => {
    const copies = known.get(line) ?? 0;
    if (copies === 0) {
      return [{ number: index + 1, content: line }];
    }
    known.set(line, copies - 1);
    return [];
  });
}

function linesOf(content: string): string[] {
  return content.split(/\r?\n/);
}

function scanLine(
  path: string,
  line: number,
  content: string,
  policy: SecretsPolicy,
): SecretFinding[] {
  // UTF-16 that was read as UTF-8 has a NUL between its letters.
  const readable = content.replaceAll("\0", "").replace(/\r$/, "");
  return findSecrets(readable, policy).map(({ rule }) => ({ path, line, rule }));
}
