import type { GatePolicy } from "../../../model/config/gate.js";
import type { ChangedFile, Diff } from "../../../model/gate/change.js";
import type { Reason } from "../../../model/gate/reasons.js";
import { compileGlobs } from "../../../model/glob.js";
import type { Unit } from "../../../model/unit.js";
import { reason } from "../reasons.js";
import { listOf, quote } from "../words.js";

interface Touch {
  path: string;
  file: ChangedFile;
}

export function scopeReasons(diff: Diff, units: readonly Unit[], gate: GatePolicy): Reason[] {
  const touches = diff.files.flatMap((file) =>
    [file.path, file.previous_path].flatMap((path) => (path === null ? [] : [{ path, file }])),
  );
  const forbidden = [
    ...forbiddenBy(touches, gate.forbidden, "`gate.forbidden`"),
    ...units.flatMap((unit) => forbiddenBy(touches, unit.scope.forbidden, `unit #${unit.number}`)),
  ];
  // Widening the unit would not let a forbidden path in, so that advice is kept from it.
  const refused = new Set(forbidden.map(({ subject }) => subject));
  const others = touches.filter(({ path }) => !refused.has(path));
  return [...forbidden, ...outsideScope(others, units)];
}

function forbiddenBy(touches: readonly Touch[], globs: string[], source: string): Reason[] {
  const isForbidden = compileGlobs(globs);
  return touches
    .filter(({ path }) => isForbidden(path))
    .map((touch) =>
      reason(
        "scope_forbidden",
        touch.path,
        `${describe(touch)} is forbidden by ${source}.`,
        `Undo the change to ${quote(touch.path)} and push.`,
      ),
    );
}

function outsideScope(touches: readonly Touch[], units: readonly Unit[]): Reason[] {
  const scoped = units
    .filter(({ scope }) => scope.must.length + scope.may.length > 0)
    .sort((a, b) => a.number - b.number);
  if (scoped.length === 0) {
    return [];
  }
  const allowances = scoped
    .flatMap(({ scope }) => allowedGlobs(scope))
    .map((globs) => compileGlobs(globs));
  const names = scoped.map(({ number }) => `#${number}`);
  return touches
    .filter(({ path }) => !allowances.some((allows) => allows(path)))
    .map((touch) =>
      reason(
        "scope_violation",
        touch.path,
        `${describe(touch)} is outside the scope of unit ${listOf(names)}.`,
        `Undo the change to ${quote(touch.path)}, or add it under "May change" in ${listOf(names, "or")}.`,
      ),
    );
}

/** Must and May are a union, but a list of exclusions alone can only mean to narrow the other. */
function allowedGlobs({ must, may }: Unit["scope"]): string[][] {
  const onlyExcludes = (globs: string[]): boolean => globs.every((glob) => glob.startsWith("!"));
  return onlyExcludes(must) || onlyExcludes(may) ? [[...must, ...may]] : [must, may];
}

function describe({ path, file }: Touch): string {
  if (file.previous_path === null) {
    return quote(path);
  }
  return path === file.path
    ? `${quote(path)} (renamed from ${quote(file.previous_path)})`
    : `${quote(path)} (renamed to ${quote(file.path)})`;
}
