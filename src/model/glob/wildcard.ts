import { Minimatch } from "minimatch";

export type Test = (item: string) => boolean;

/** Stands for any number of items: `*` among characters, `**` among a path's names. */
export const ANY = Symbol("any");
export type Step = Test | typeof ANY;

/** An escaped character, a `[class]`, or any one character. */
const TOKEN = /\\.|\[[!^]?\]?(?:\[:[a-z]+:\]|\\.|\[(?!:[a-z]+:\])|[^[\]\\])*\]|./gsu;

/**
 * Only the latest ANY is ever given another item, so the work is at most items × steps.
 * A regular expression would try every way to share the items out, which is exponential.
 */
export function matchSteps(steps: readonly Step[], items: readonly string[]): boolean {
  let step = 0;
  let retry: { step: number; index: number } | null = null;
  for (let index = 0; index < items.length; ) {
    const current = steps[step];
    if (current === ANY) {
      step += 1;
      if (step === steps.length) {
        return true;
      }
      retry = { step, index };
    } else if (current?.(items[index] ?? "")) {
      step += 1;
      index += 1;
    } else if (retry) {
      retry.index += 1;
      ({ step, index } = retry);
    } else {
      return false;
    }
  }
  return steps.slice(step).every((left) => left === ANY);
}

/** The step for what stands between two slashes of a glob. */
export function nameStep(pattern: string): Step {
  if (pattern === "**") {
    return ANY;
  }
  if (!/[*?[\\]/.test(pattern)) {
    return (name) => name === pattern;
  }
  const steps = (pattern.match(TOKEN) ?? []).map(characterStep);
  // As in a shell, `[id]` also finds a folder that is really called so.
  return (name) => name === pattern || matchSteps(steps, [...name]);
}

function characterStep(token: string): Step {
  if (token === "*") {
    return ANY;
  }
  if (token === "?") {
    return () => true;
  }
  if (token.startsWith("[") && token.length > 1) {
    // The leading letter keeps minimatch from treating "." as a folder's name for itself.
    const characters = new Minimatch(`x${token}`, { nobrace: true, platform: "linux" });
    return (character) => characters.match(`x${character}`);
  }
  const literal = token.startsWith("\\") && token.length > 1 ? token.slice(1) : token;
  return (character) => character === literal;
}
