import type { FrontierUnit } from "../../model/frontier.js";

type Dependant = Pick<FrontierUnit, "number" | "blocked_by">;

/** Gives a way to count the units that wait on one, directly or through others. */
export function unblockCounter(units: readonly Dependant[]): (number: number) => number {
  const waiting = waitingOn(units);
  return (number) => {
    const reached = new Set([number]);
    for (const blocker of reached) {
      for (const dependant of waiting.get(blocker) ?? []) {
        reached.add(dependant);
      }
    }
    return reached.size - 1;
  };
}

function waitingOn(units: readonly Dependant[]): Map<number, number[]> {
  const waiting = new Map<number, number[]>();
  for (const { number, blocked_by } of units) {
    for (const blocker of blocked_by) {
      const dependants = waiting.get(blocker) ?? [];
      dependants.push(number);
      waiting.set(blocker, dependants);
    }
  }
  return waiting;
}

/** Cycles that share no unit, each from its lowest number. Any tangle of units yields at least one. */
export function dependencyCycles(units: readonly Dependant[]): number[][] {
  const unexplored = new Map(units.map(({ number, blocked_by }) => [number, [...blocked_by]]));
  const cycles: number[][] = [];
  // A walk with its own stack, since a chain of units can be longer than the call stack is deep.
  for (const start of unexplored.keys()) {
    const path = [start];
    const onPath = new Set(path);
    for (let here = path.at(-1); here !== undefined; here = path.at(-1)) {
      const next = unexplored.get(here)?.shift();
      if (next !== undefined && !onPath.has(next)) {
        path.push(next);
        onPath.add(next);
        continue;
      }
      const finished = path.splice(path.lastIndexOf(next ?? here));
      for (const number of finished) {
        unexplored.delete(number);
        onPath.delete(number);
      }
      if (next !== undefined) {
        const lowest = finished.indexOf(Math.min(...finished));
        cycles.push([...finished.slice(lowest), ...finished.slice(0, lowest)]);
      }
    }
  }
  return cycles;
}
