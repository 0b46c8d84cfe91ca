import type { Status } from "../../model/status.js";
import { groupBy } from "../gate/order.js";

export const RECENT_RUNS = 10;
const FLAKY_PER_CENT = 30;

/** One time that an endpoint's check really ran. Equal keys mean the same tree and definition. */
export interface Trial {
  endpoint_id: string;
  key: string;
  status: Status;
}

export interface FlakyEndpoint {
  endpoint_id: string;
  failures: number;
  runs: number;
}

/** `trials` are one endpoint's, newest first. */
export function failsOften(trials: readonly Trial[]): boolean {
  const recent = trials.slice(0, RECENT_RUNS);
  return recent.length > 0 && failuresIn(recent).length * 100 >= recent.length * FLAKY_PER_CENT;
}

/** Of any endpoints' trials, newest first: those that both passed and failed on one tree, and fail often. */
export function flakyEndpoints(trials: readonly Trial[]): FlakyEndpoint[] {
  const byEndpoint = groupBy(trials, ({ endpoint_id }) => endpoint_id);
  return [...byEndpoint].flatMap(([endpoint_id, all]) => {
    const recent = all.slice(0, RECENT_RUNS);
    const failures = failuresIn(recent);
    const passedKeys = new Set(all.filter(({ status }) => status !== "FAIL").map(({ key }) => key));
    const isFlaky = failsOften(recent) && failures.some(({ key }) => passedKeys.has(key));
    return isFlaky ? [{ endpoint_id, failures: failures.length, runs: recent.length }] : [];
  });
}

function failuresIn(trials: readonly Trial[]): Trial[] {
  return trials.filter(({ status }) => status === "FAIL");
}
