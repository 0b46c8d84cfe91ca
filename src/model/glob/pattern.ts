import { ANY, matchSteps, nameStep, type Step, type Test } from "./wildcard.js";

const SPECIAL = /[*?[\]\\]/;
const ANY_NAME: Test = () => true;

/** The test for one glob that has no braces and no leading `!`. */
export function patternTest(pattern: string): Test {
  const names = pattern.split("/").filter((name) => name !== "" && name !== ".");
  if (names.length === 0) {
    return () => true;
  }
  if (!SPECIAL.test(pattern)) {
    const file = names.join("/");
    const folder = `${file}/`;
    return (path) => path === file || hasPrefix(path, folder);
  }
  const anyDepth = !pattern.includes("/") && hasWildcard(pattern);
  return namesTest(anyDepth ? ["**", ...names] : names, reachOf(pattern, names));
}

/** What a path may hold after the part that the pattern matches. */
export type Reach = "itself" | "below" | "itself-or-below";

export function namesTest(names: readonly string[], reach: Reach): Test {
  const steps = names.map(nameStep);
  if (steps.at(-1) === ANY) {
    steps.splice(-1, 1, ANY_NAME, ANY);
  }
  const rest: Record<Reach, Step[]> = {
    itself: [],
    below: [ANY_NAME, ANY],
    "itself-or-below": [ANY],
  };
  steps.push(...rest[reach]);
  const mayMatch = literalFilter(names.join("/"));
  return (path) => mayMatch(path) && matchSteps(steps, path.split("/"));
}

function reachOf(pattern: string, names: readonly string[]): Reach {
  if (!hasWildcard(names.at(-1) ?? "")) {
    return "itself-or-below";
  }
  return pattern.endsWith("/") ? "below" : "itself";
}

function hasWildcard(pattern: string): boolean {
  return /[*?]/.test(pattern.replace(/\\./gs, ""));
}

/** Rules out most paths by the pattern's plain text, before any path is split. */
function literalFilter(pattern: string): Test {
  const beforeClass = pattern.split(/[[\\]/, 1)[0] ?? "";
  const [prefix = "", ...others] = beforeClass.split(/\*\*\/|[*?]/);
  const longest = others.reduce((best, text) => (text.length > best.length ? text : best), "");
  // `a/**/b/**/` needs no slash after `b` where `**` stands for nothing.
  const inside = longest.replace(/\/$/, "");
  return (path) => hasPrefix(path, prefix) && path.includes(inside);
}

/** From the end, because a repository's paths begin alike: four times as quick as `startsWith`. */
function hasPrefix(path: string, prefix: string): boolean {
  if (path.length < prefix.length) {
    return false;
  }
  let index = prefix.length - 1;
  while (index >= 0 && path.charCodeAt(index) === prefix.charCodeAt(index)) {
    index -= 1;
  }
  return index < 0;
}
