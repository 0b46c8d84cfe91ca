import type { Observation } from "../../model/observation.js";
import type { Annotation } from "../../model/result.js";

const MOST_ANNOTATIONS = 50;

/** Each passed test under the names that people call it by: bare, and with its suite or file. */
export function passedTests(observation: Observation): string[] {
  const names = observation.artifacts
    .flatMap(({ content }) => content.tests?.passed_names ?? [])
    .flatMap(({ suite, names }) => names.flatMap((name) => namesOf(suite, name)));
  return [...new Set(names)];
}

/** Failed tests and findings that have a place in the repository, failures first. */
export function annotationsOf(observation: Observation): Annotation[] {
  return observation.artifacts
    .flatMap(({ content }) => [
      ...(content.tests?.failures ?? []),
      ...(content.findings?.listed ?? []),
    ])
    .flatMap(({ path, line, ...rest }) => (path === null ? [] : { path, line: line ?? 1, ...rest }))
    .sort((a, b) => Number(b.level === "failure") - Number(a.level === "failure"))
    .slice(0, MOST_ANNOTATIONS);
}

function namesOf(suite: string, name: string): string[] {
  const innermost = name.split(" > ").at(-1) ?? name;
  return suite === "" ? [name, innermost] : [name, innermost, `${suite}.${name}`];
}
