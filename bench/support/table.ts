import { availableParallelism, cpus, loadavg, totalmem, type } from "node:os";
import { figure, type Measurement, SCALE, type Target } from "../harness.js";

export const HEADER = "| Work | Measured | Target | | Beside |\n| --- | --- | --- | --- | --- |";

export function isMissed({ value, target }: Measurement): boolean {
  if (target === null) {
    return false;
  }
  return !("atMost" in target ? value <= target.atMost : value >= target.atLeast);
}

export function rowOf(measurement: Measurement): string {
  const { work, value, unit, target, beside } = measurement;
  const outcome = isMissed(measurement) ? "**missed**" : "met";
  const judged = target === null ? ["", ""] : [boundOf(target), outcome];
  const measured = unit === "×" ? `${figure(value)}×` : `${figure(value)} ${unit}`;
  return `| ${[work, measured, ...judged, beside].join(" | ")} |`;
}

function boundOf(target: Target): string {
  return "atMost" in target ? `≤ ${figure(target.atMost)}` : `≥ ${figure(target.atLeast)}`;
}

/** Call it before the first case, so that the load is that of other programs. */
export function describeMachine(): string {
  const memory = `${Math.round(totalmem() / 2 ** 30)} GB of memory`;
  const load = `Load average at the start: ${loadavg()[0]?.toFixed(1)}.`;
  const size = SCALE === 1 ? "" : ` Inputs are scaled by ${SCALE}.`;
  const processor = `${availableParallelism()} cores of ${cpus()[0]?.model.trim()}`;
  return `${processor}, ${memory}, ${type()}, Node ${process.versions.node}. ${load}${size}`;
}
