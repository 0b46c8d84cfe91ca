import { join } from "node:path";
import type { ArtifactSpec } from "../../model/config/artifact.js";
import type { NumberPlace } from "../../model/config/objective.js";
import type { NumberReading } from "../../model/observation.js";
import { valueAt } from "../../model/outcomes/json-path.js";
import { findMatches } from "../artifacts/find.js";
import { type Snapshot, wasWritten } from "../artifacts/snapshot.js";
import { readJson } from "./json.js";
import { Unreadable } from "./text.js";

const DECIMAL = /^-?\d{1,30}(?:\.\d{1,30})?(?:e[-+]?\d{1,2})?$/i;

interface Leavings {
  root: string;
  specs: readonly ArtifactSpec[];
  before: Snapshot;
}

/** The numbers that objectives follow. One that is not there is null, with the cause. */
export function readNumbers(places: readonly NumberPlace[], leavings: Leavings): NumberReading[] {
  return places.map((place) => {
    try {
      return { ...place, value: numberAt(place, leavings), problem: null };
    } catch (error) {
      const problem = error instanceof Unreadable ? error.message : "could not be read";
      return { ...place, value: null, problem: `${place.artifact} ${problem}.` };
    }
  });
}

function numberAt({ artifact, json_path }: NumberPlace, { root, specs, before }: Leavings): number {
  const holders = specs.filter(({ path }) =>
    findMatches(root, path).some(({ files }) => files.includes(artifact)),
  );
  if (holders.length === 0) {
    throw new Unreadable("is not among the files that the check left");
  }
  const mayBeOld = holders.some(({ allow_existing }) => allow_existing);
  if (!mayBeOld && !wasWritten(root, artifact, before)) {
    throw new Unreadable("was there before the check, which did not write it");
  }
  const found = valueAt(readJson(join(root, artifact)), json_path);
  const value = typeof found === "string" && DECIMAL.test(found) ? Number(found) : found;
  if (typeof value !== "number" || !Number.isFinite(value)) {
    throw new Unreadable(`has no number at ${json_path}`);
  }
  return value;
}
