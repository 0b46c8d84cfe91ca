import { braceExpand } from "minimatch";
import { patternTest } from "./glob/pattern.js";
import type { Test } from "./glob/wildcard.js";
import { LIMITS } from "./limits.js";
import { UserError } from "./user-error.js";

const MAX_ALTERNATIVES = 100;
const MAX_BRACES = 20;
const MAX_CACHED_ALTERNATIVES = 20_000;

interface Glob {
  excludes: boolean;
  tests: Test[];
}

const cache = { globs: new Map<string, Glob>(), alternatives: 0 };

/**
 * Globs start at the repository's root, and dotfiles match. A plain name covers all that is under
 * it; a wildcard pattern with no slash matches at any depth. `!` excludes, and the last glob that
 * matches decides. Throws a UserError for a pattern that `globProblem` refuses.
 */
export function compileGlobs(patterns: readonly string[]): (path: string) => boolean {
  const globs = patterns.map(compileGlob);
  // Exclusions that come first have nothing before them to exclude from, so they bind all the rest.
  const leading = globs.splice(0, Math.max(0, globs.findIndex(isInclusion)));
  const lastFirst = [...globs, ...leading].reverse();
  return (path) => {
    for (const { excludes, tests } of lastFirst) {
      for (const test of tests) {
        if (test(path)) {
          return !excludes;
        }
      }
    }
    return false;
  };
}

/** Why a pattern can't be used, with the fix, as words that follow the pattern in a sentence. */
export function globProblem(pattern: string): string | null {
  if (pattern.length > LIMITS.globLength) {
    return `is longer than the limit of ${LIMITS.globLength} characters for a glob; shorten it`;
  }
  const body = bodyOf(pattern);
  if (body === "") {
    return "is empty; name a file, a folder or a pattern";
  }
  if (/\p{Cc}/u.test(body)) {
    return "holds a line break or a control character; give one glob for each item";
  }
  if (/\\[\p{L}\p{N}]/u.test(body)) {
    return "has a backslash between names; use / on every system";
  }
  if (/(?:^|[^\\])[?*+@!]\(/.test(body)) {
    return "uses an extended pattern such as @(a|b); write {a,b}, or exclude with a leading !";
  }
  if (body.split("{").length - 1 > MAX_BRACES) {
    return `has more than the limit of ${MAX_BRACES} pairs of braces; use a wildcard`;
  }
  const alternatives = alternativesOf(body);
  if (alternatives.length > MAX_ALTERNATIVES) {
    return `expands past the limit of ${MAX_ALTERNATIVES} alternatives for braces; use a wildcard`;
  }
  if (alternatives.some((alternative) => alternative.split("/").includes(".."))) {
    return "leaves the repository through ..; start it at the repository's root";
  }
  return null;
}

function isInclusion(glob: Glob): boolean {
  return !glob.excludes;
}

function bodyOf(pattern: string): string {
  return pattern.trim().replace(/^!/, "");
}

function alternativesOf(body: string): string[] {
  return braceExpand(body, { braceExpandMax: MAX_ALTERNATIVES + 1 });
}

function compileGlob(pattern: string): Glob {
  const known = cache.globs.get(pattern);
  if (known) {
    return known;
  }
  const problem = globProblem(pattern);
  if (problem !== null) {
    throw new UserError(`The glob ${JSON.stringify(pattern.slice(0, 80))} ${problem}.`);
  }
  const alternatives = alternativesOf(bodyOf(pattern)).filter((alternative) => alternative !== "");
  const glob = { excludes: pattern.trim().startsWith("!"), tests: alternatives.map(patternTest) };
  if (cache.alternatives > MAX_CACHED_ALTERNATIVES) {
    cache.globs.clear();
    cache.alternatives = 0;
  }
  cache.globs.set(pattern, glob);
  cache.alternatives += alternatives.length + 1;
  return glob;
}
