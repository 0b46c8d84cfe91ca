/** The packages whose summary `min_tests` reads. */
const COUNTED = ["jest", "vitest", "mocha", "jasmine", "ava", "tape", "uvu"];

const CALLS = [...COUNTED, "_mocha", "react-scripts test", "(?:node|tsx)(?= .*--test(?!\\S))"];
const TOOL_CALL = new RegExp(
  `(?:^|[\\s/"'])(?:${CALLS.join("|")})(?:\\.js)?(?<options>(?:[\\s"'].*)?)$`,
);

const REPORTER = /\s(?:--(?:test-)?reporters?|-R)[\s=]+(?<name>\S+)/g;
const SUMMING_REPORTERS = ["default", "spec", "dot", "list", "min", "progress", "verbose"];

/** After these, the summary is in another form or another place. */
const DIVERTED = /\s--(?:json|tap)(?!\S)|[^|]\|[^|]|[^2]>/;

/** Whether the `test` script, or one that it names, ends in a summary that `min_tests` reads. */
export function printsSummary(scripts: Record<string, unknown>, packages: string[]): boolean {
  const calls = reachedScripts(scripts)
    .flatMap((script) => script.split(/&&|;/))
    .filter((command) => TOOL_CALL.test(command));
  if (calls.length > 0) {
    return calls.some(keepsSummary);
  }
  // A wrapper calls the tool, then. Karma alone prints a summary of its own in the tool's place.
  return packages.some((name) => COUNTED.includes(name)) && !packages.includes("karma");
}

function reachedScripts(scripts: Record<string, unknown>): string[] {
  const reached = new Set(["test"]);
  for (const name of reached) {
    const words = String(scripts[name]).split(/[\s"'&;]+/);
    for (const called of words.filter((word) => Object.hasOwn(scripts, word))) {
      reached.add(called);
    }
  }
  return [...reached].map((name) => String(scripts[name]));
}

function keepsSummary(command: string): boolean {
  // Options before the tool's name are those of a coverage tool around it.
  const options = TOOL_CALL.exec(command)?.groups?.options ?? "";
  const reporters = [...options.matchAll(REPORTER)].map(({ groups }) => groups?.name ?? "");
  // Node's own dot reporter prints dots alone.
  const isSumming = (name: string): boolean =>
    options.includes("--test-reporter")
      ? /^(?:spec|tap)$/.test(name)
      : SUMMING_REPORTERS.includes(name);
  return (reporters.length === 0 || reporters.some(isSumming)) && !DIVERTED.test(options);
}
