import { readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { type Case, ROOT } from "./harness.js";
import { describeMachine, HEADER, isMissed, rowOf } from "./support/table.js";

const NOT_CASES = ["main.ts", "harness.ts"];

function allCases(): string[] {
  return readdirSync(join(ROOT, "bench"))
    .filter((file) => file.endsWith(".ts") && !NOT_CASES.includes(file))
    .map((file) => basename(file, ".ts"))
    .sort();
}

/** Prints the case's rows, and tells whether it met all its targets. */
async function runCase(name: string): Promise<boolean> {
  try {
    const { measure }: Case = await import(`./${name}.js`);
    const measurements = await measure();
    console.log(measurements.map(rowOf).join("\n"));
    return !measurements.some(isMissed);
  } catch (error) {
    console.log(`| ${name} | | | **failed** | |`);
    console.error(error);
    return false;
  }
}

async function main(names: string[]): Promise<number> {
  const known = allCases();
  const unknown = names.find((name) => !known.includes(name));
  if (unknown !== undefined) {
    console.error(`There is no case "${unknown}". The cases are: ${known.join(", ")}.`);
    return 2;
  }
  console.log(`${describeMachine()}\n\n${HEADER}`);
  // Ctrl-C ends the measured processes. This one goes on, to stop its databases and remove its files.
  const interruption = new AbortController();
  process.once("SIGINT", () => interruption.abort());
  let allMet = true;
  for (const name of names.length > 0 ? names : known) {
    allMet = !interruption.signal.aborted && (await runCase(name)) && allMet;
  }
  console.log(`\nThe run took ${Math.round(process.uptime())} seconds.`);
  return allMet ? 0 : 1;
}

process.exitCode = await main(process.argv.slice(2));
