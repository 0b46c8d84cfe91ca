import { z } from "zod";
import { namesTest, type Reach } from "./glob/pattern.js";
import type { Test } from "./glob/wildcard.js";

/** GitHub uses the first of these that exists on the base branch. */
export const CODEOWNERS_PATHS = [".github/CODEOWNERS", "CODEOWNERS", "docs/CODEOWNERS"] as const;

/** GitHub ignores a file of this size or more. */
const MAX_BYTES = 3 * 1024 * 1024;

const QUOTED_CHARACTERS = 60;

const OWNER = /^(?:@[\w-]+(?:\/[\w.-]+)?|[^@\s]+@[^@\s]+)$/;

export const ownerRuleSchema = z.object({ pattern: z.string(), owners: z.array(z.string()) });
/** Owners are as written: `@user`, `@org/team` or an e-mail address. None clears ownership. */
export type OwnerRule = z.infer<typeof ownerRuleSchema>;

/** The rules in the file's order. Like GitHub, it skips a line that is not valid. */
export function parseCodeowners(text: string): OwnerRule[] {
  return isIgnored(text)
    ? []
    : rulesIn(text).flatMap((rule) => (rule && !whySkipped(rule) ? rule : []));
}

/** Why the file, or a line of it, owns nothing. Each follows the file's name in a sentence. */
export function codeownersProblems(text: string): string[] {
  if (isIgnored(text)) {
    return ["has 3 MB or more, so it is ignored. Shorten it."];
  }
  if (text.includes("\0")) {
    return ["is not UTF-8 or UTF-16 text. Save it as UTF-8."];
  }
  return rulesIn(text).flatMap((rule, index) => {
    const problem = rule && (whySkipped(rule) ?? whyUnmatched(rule));
    return problem ? `has no effect on line ${index + 1}: ${problem}` : [];
  });
}

/** The owners that the last matching rule names. */
export function ownersOf(rules: readonly OwnerRule[]): (path: string) => string[] {
  const lastFirst = rules.map((rule) => ({ ...rule, test: ruleTest(rule.pattern) })).reverse();
  return (path) => lastFirst.find((rule) => rule.test(path))?.owners ?? [];
}

function isIgnored(text: string): boolean {
  return Buffer.byteLength(text) >= MAX_BYTES;
}

/** One for each line, valid or not. Null for a comment or an empty line. */
function rulesIn(text: string): (OwnerRule | null)[] {
  return text.split(/\r\n?|\n/).map((line) => {
    const words = line.trim().match(/(?:\\.|\S)+/g) ?? [];
    const comment = words.findIndex((word) => word.startsWith("#"));
    const [pattern, ...owners] = comment === -1 ? words : words.slice(0, comment);
    return pattern === undefined ? null : { pattern, owners };
  });
}

function whySkipped({ pattern, owners }: OwnerRule): string | null {
  if (pattern.startsWith("!") || pattern.startsWith("\\#")) {
    return "a pattern can't start with ! or #.";
  }
  const stranger = owners.find((owner) => !OWNER.test(owner));
  return stranger === undefined
    ? null
    : `"${stranger.slice(0, QUOTED_CHARACTERS)}" is no owner. Write @user or @org/team, with only spaces between them.`;
}

function whyUnmatched({ pattern }: OwnerRule): string | null {
  if (pattern.startsWith("./")) {
    return "no path starts with ./ there. Start it with / alone.";
  }
  return /\\[\p{L}\p{N}]/u.test(pattern) ? "it has a backslash between names. Use /." : null;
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
