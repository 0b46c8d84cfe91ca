import type { GatePolicy } from "../../../model/config/gate.js";
import type { ChangedFile, Diff } from "../../../model/gate/change.js";
import type { Reason } from "../../../model/gate/reasons.js";
import type { Unit } from "../../../model/unit.js";
import { reason } from "../reasons.js";
import { listOf, quote } from "../words.js";
import { type Breach, scopeBreaches } from "./breach.js";

interface Touch {
  path: string;
  file: ChangedFile;
}

export function scopeReasons(diff: Diff, units: readonly Unit[], gate: GatePolicy): Reason[] {
  const touches = diff.files.flatMap((file) =>
    [file.path, file.previous_path].flatMap((path) => (path === null ? [] : [{ path, file }])),
  );
  const breachesOf = scopeBreaches(units, gate.forbidden);
  return touches.flatMap((touch) =>
    breachesOf(touch.path).map((breach) => reasonFor(touch, breach)),
  );
}

function reasonFor(touch: Touch, breach: Breach): Reason {
  if (breach.kind === "forbidden") {
    const source = breach.unit === null ? "`gate.forbidden`" : `unit #${breach.unit}`;
    return reason(
      "scope_forbidden",
      touch.path,
      `${describe(touch)} is forbidden by ${source}.`,
      `Undo the change to ${quote(touch.path)} and push.`,
    );
  }
  const names = breach.units.map((number) => `#${number}`);
  return reason(
    "scope_violation",
    touch.path,
    `${describe(touch)} is outside the scope of unit ${listOf(names)}.`,
    `Undo the change to ${quote(touch.path)}, or add it under "May change" in ${listOf(names, "or")}.`,
  );
}

function describe({ path, file }: Touch): string {
  if (file.previous_path === null) {
    return quote(path);
  }
  return path === file.path
    ? `${quote(path)} (renamed from ${quote(file.previous_path)})`
    : `${quote(path)} (renamed to ${quote(file.path)})`;
}
