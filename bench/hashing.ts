import { strict as assert } from "node:assert";
import { execSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import { appendFileSync, mkdirSync, renameSync } from "node:fs";
import { join } from "node:path";
import { sha256 } from "../src/model/digest.js";
import {
  CLI,
  figure,
  inScratch,
  inTurns,
  type Measurement,
  scaled,
  writeFiles,
} from "./harness.js";
import { runNode } from "./support/process.js";
import { createCheckout } from "./support/repository.js";

const ROUNDS = 3;
const LARGE_MEGABYTES = scaled(1024);
const SMALL_FILES = scaled(50_000);
const SMALL_BYTES = 2_048;
const FILES_IN_FOLDER = 250;

interface Comparison {
  workMs: number;
  baselineMs: number;
  peakMb: number;
}

export async function measure(): Promise<Measurement[]> {
  const large = await inScratch(compareLarge);
  const small = await inScratch(compareSmall);
  return [
    {
      work: "A whole `proofgate run` over 1 GB",
      value: large.workMs / large.baselineMs,
      unit: "×",
      target: { atMost: 1.3 },
      beside: `${figure(large.workMs)} ms; \`openssl dgst -sha256\` ${figure(large.baselineMs)} ms`,
    },
    { work: "Its memory", value: large.peakMb, unit: "MB", target: { atMost: 200 }, beside: "" },
    {
      work: "A whole `proofgate run` over 50,000 files of 2 KB",
      value: small.workMs / small.baselineMs,
      unit: "×",
      target: { atMost: 1.5 },
      beside: `${figure(small.workMs)} ms, ${figure(small.peakMb)} MB; \`sha256sum\` ${figure(small.baselineMs)} ms`,
    },
  ];
}

function compareLarge(folder: string): Promise<Comparison> {
  mkdirSync(join(folder, "made"));
  const megabyte = randomBytes(1024 * 1024);
  for (let count = 0; count < LARGE_MEGABYTES; count += 1) {
    appendFileSync(join(folder, "made/large.bin"), megabyte);
  }
  return compare(folder, "out/large.bin", "openssl dgst -sha256 -r out/large.bin", (printed) =>
    printed.slice(0, 64),
  );
}

function compareSmall(folder: string): Promise<Comparison> {
  for (let index = 0; index < SMALL_FILES; index += 1) {
    const path = `made/${Math.floor(index / FILES_IN_FOLDER)}/${index}.bin`;
    writeFiles(folder, { [path]: randomBytes(SMALL_BYTES) });
  }
  return compare(folder, "out", "find out -type f | LC_ALL=C sort | xargs sha256sum", sha256);
}

/** The check only moves `made` to `out`, so the run's time is the runner's own. */
async function compare(
  folder: string,
  artifact: string,
  baseline: string,
  digestIn: (printed: string) => string,
): Promise<Comparison> {
  createCheckout(folder, { check_method: "mv made out", artifacts_expected: [artifact] });
  renameSync(join(folder, "made"), join(folder, "out"));
  // Otherwise the first rounds would share the machine with the writing of these files.
  execSync("sync --file-system .", { cwd: folder });
  let printed = "";
  let peakMb = 0;
  const times = await inTurns(
    ROUNDS,
    async () => {
      renameSync(join(folder, "out"), join(folder, "made"));
      const run = await runNode([CLI, "run", "--strict", "--json"], folder);
      assert.equal(run.code, 0, run.output);
      assert.ok(run.output.includes(digestIn(printed)), "The two digests differ.");
      peakMb = Math.max(peakMb, run.peakMb);
    },
    () => {
      printed = execSync(baseline, { cwd: folder, encoding: "utf8", maxBuffer: Infinity });
    },
  );
  return { ...times, peakMb };
}
