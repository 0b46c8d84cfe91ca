import { z } from "zod";
import { namesTest, type Reach } from "./glob/pattern.js";
import type { Test } from "./glob/wildcard.js";

/** GitHub uses the first of these that exists on the base branch. */
export const CODEOWNERS_PATHS = [".github/CODEOWNERS", "CODEOWNERS", "docs/CODEOWNERS"] as const;

/** GitHub ignores a file of this size or more. */
const MAX_BYTES = 3 * 1024 * 1024;

const OWNER = /^(?:@[\w-]+(?:\/[\w.-]+)?|[^@\s]+@[^@\s]+)$/;

export const ownerRuleSchema = z.object({ pattern: z.string(), owners: z.array(z.string()) });
/** Owners are as written: `@user`, `@org/team` or an e-mail address. None clears ownership. */
export type OwnerRule = z.infer<typeof ownerRuleSchema>;

/** The rules in the file's order. Like GitHub, it skips a line that is not valid. */
export function parseCodeowners(text: string): OwnerRule[] {
  if (Buffer.byteLength(text) >= MAX_BYTES) {
    return [];
  }
  return text.split(/\r\n?|\n/).flatMap((line) => parseLine(line) ?? []);
}

/** The owners that the last matching rule names. */
export function ownersOf(rules: readonly OwnerRule[]): (path: string) => string[] {
  const lastFirst = rules.map((rule) => ({ ...rule, test: ruleTest(rule.pattern) })).reverse();
  return (path) => lastFirst.find((rule) => rule.test(path))?.owners ?? [];
}

function parseLine(line: string): OwnerRule | null {
  const words = line.trim().match(/(?:\\.|\S)+/g) ?? [];
  const comment = words.findIndex((word) => word.startsWith("#"));
  const [pattern, ...owners] = comment === -1 ? words : words.slice(0, comment);
  if (pattern === undefined || pattern.startsWith("!") || pattern.startsWith("\\#")) {
    return null;
  }
  return owners.every((owner) => OWNER.test(owner)) ? { pattern, owners } : null;
}

function ruleTest(pattern: string): Test {
  // CODEOWNERS has no character ranges, so a bracket is only a bracket.
  const plain = pattern.replace(/\\.|\[/g, (token) => (token === "[" ? "\\[" : token));
  const names = plain.split("/").filter((name) => name !== "");
  if (names.length === 0) {
    return () => false;
  }
  const anchored = pattern.startsWith("/") || names.length > 1;
  return namesTest(anchored ? names : ["**", ...names], reachOf(pattern));
}

function reachOf(pattern: string): Reach {
  if (pattern.endsWith("/")) {
    return "below";
  }
  return pattern.endsWith("/*") ? "itself" : "itself-or-below";
}
