import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

/** The package's root. This file runs from .proofgate/bench, where `../src` is a link to dist. */
export const ROOT = fileURLToPath(new URL("../../", import.meta.url));
export const CLI = join(ROOT, "dist/cli/main.js");

/** BENCH_SCALE=0.1 shrinks the big inputs, for profiling. Targets hold only at the full size. */
export const SCALE = Number(process.env.BENCH_SCALE ?? 1);

export type Target = { atMost: number } | { atLeast: number };

/** One row of the table. */
export interface Measurement {
  work: string;
  value: number;
  /** Follows the value and the target: "calls", "ms", or "×" for a ratio to the baseline. */
  unit: string;
  /** Null for a figure that is only reported. */
  target: Target | null;
  /** The baseline from the same run, or the parts of the figure. */
  beside: string;
}

/** A case is a file in this folder that exports `measure`. It throws if the work came out wrong. */
export interface Case {
  measure(): Promise<Measurement[]>;
}

export function scaled(size: number): number {
  return Math.max(1, Math.round(size * SCALE));
}

/** Three significant digits, or the whole number where that has more. */
export function figure(value: number): string {
  const digits = value >= 100 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 3 };
  return value.toLocaleString("en-US", digits);
}

export function percentile(values: readonly number[], share: number): number {
  const sorted = values.toSorted((one, other) => one - other);
  return sorted[Math.ceil(sorted.length * share) - 1] ?? Number.NaN;
}

export function median(values: readonly number[]): number {
  return percentile(values, 0.5);
}

/** Wall-clock milliseconds. */
export async function timed(work: () => unknown): Promise<number> {
  const started = performance.now();
  await work();
  return performance.now() - started;
}

/** The median time of each. They take turns, so that other load falls on both alike. */
export async function inTurns(
  rounds: number,
  work: () => unknown,
  baseline: () => unknown,
): Promise<{ workMs: number; baselineMs: number }> {
  const [works, baselines]: [number[], number[]] = [[], []];
  for (let round = 0; round < rounds; round += 1) {
    baselines.push(await timed(baseline));
    works.push(await timed(work));
  }
  return { workMs: median(works), baselineMs: median(baselines) };
}

/** Gives `use` an empty folder, and removes it afterwards. */
export async function inScratch<Result>(use: (folder: string) => Promise<Result>): Promise<Result> {
  const folder = mkdtempSync(join(tmpdir(), "proofgate-bench-"));
  try {
    return await use(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

export function writeFiles(root: string, files: Record<string, string | Uint8Array>): void {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), content);
  }
}
