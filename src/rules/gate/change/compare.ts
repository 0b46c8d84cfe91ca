import { digestOf } from "../../../model/digest.js";
import type { Sameness, TreeEntry } from "../../../model/gate/change.js";
import { type Unit, unitPlanDigest } from "../../../model/unit.js";
import { sortedSet } from "../order.js";

/** The files of a head and of its merge base. Files that the two share may be left out. */
export interface ChangeTrees {
  base: readonly TreeEntry[];
  head: readonly TreeEntry[];
}

interface PathChange {
  before: TreeEntry | undefined;
  after: TreeEntry | undefined;
}

type Cause = Extract<Sameness, { kind: "differs" }>["cause"];

/** The same means that both change the same paths, from the same blobs and modes to the same. */
export function compareChanges(earlier: ChangeTrees, present: ChangeTrees): Sameness {
  const then = changesOf(earlier);
  const now = changesOf(present);
  for (const path of sortedSet([...then.keys(), ...now.keys()])) {
    const cause = causeOf(then.get(path), now.get(path));
    if (cause !== null) {
      return { kind: "differs", cause, path };
    }
  }
  return { kind: "same" };
}

/** The part of an approved change that lives in the linked units. */
export function plansDigest(units: readonly Unit[]): string {
  return digestOf(sortedSet(units.map((unit) => `${unit.number} ${unitPlanDigest(unit)}`)));
}

function changesOf({ base, head }: ChangeTrees): Map<string, PathChange> {
  const before = new Map(base.map((entry) => [entry.path, entry]));
  const after = new Map(head.map((entry) => [entry.path, entry]));
  const changes = new Map<string, PathChange>();
  for (const path of new Set([...before.keys(), ...after.keys()])) {
    if (!isSameFile(before.get(path), after.get(path))) {
      changes.set(path, { before: before.get(path), after: after.get(path) });
    }
  }
  return changes;
}

function causeOf(then: PathChange | undefined, now: PathChange | undefined): Cause | null {
  if (then === undefined) {
    return "path_added";
  }
  if (now === undefined) {
    return "path_dropped";
  }
  if (!isSameFile(then.before, now.before)) {
    return "base_changed_file";
  }
  if (then.after?.sha !== now.after?.sha) {
    return "content";
  }
  return then.after?.mode === now.after?.mode ? null : "mode";
}

function isSameFile(a: TreeEntry | undefined, b: TreeEntry | undefined): boolean {
  return a?.sha === b?.sha && a?.mode === b?.mode;
}
