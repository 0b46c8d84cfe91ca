import { compileGlobs } from "../../../model/glob.js";
import type { Unit } from "../../../model/unit.js";

export type ScopedUnit = Pick<Unit, "number" | "scope">;

/** `unit` is null where `gate.forbidden` forbids the path. */
export type Breach =
  { kind: "forbidden"; unit: number | null } | { kind: "outside"; units: number[] };

/** Why a path may not be changed. The gate and the guard's lock both ask this, so they agree. */
export function scopeBreaches(
  units: readonly ScopedUnit[],
  forbidden: readonly string[],
): (path: string) => Breach[] {
  const bans = [
    { unit: null, forbids: compileGlobs(forbidden) },
    ...units.map(({ number, scope }) => ({ unit: number, forbids: compileGlobs(scope.forbidden) })),
  ];
  const scoped = units.filter(({ scope }) => scope.must.length + scope.may.length > 0);
  const allowances = scoped
    .flatMap(({ scope }) => allowedGlobs(scope))
    .map((globs) => compileGlobs(globs));
  const numbers = scoped.map(({ number }) => number).sort((a, b) => a - b);

  return (path) => {
    const broken = bans.filter(({ forbids }) => forbids(path));
    // Widening the unit would not let a forbidden path in, so that advice is kept from it.
    if (broken.length > 0) {
      return broken.map(({ unit }) => ({ kind: "forbidden", unit }));
    }
    const isInside = scoped.length === 0 || allowances.some((allows) => allows(path));
    return isInside ? [] : [{ kind: "outside", units: numbers }];
  };
}

/** Must and May are a union, but a list of exclusions alone can only mean to narrow the other. */
function allowedGlobs({ must, may }: Unit["scope"]): string[][] {
  const onlyExcludes = (globs: string[]): boolean => globs.every((glob) => glob.startsWith("!"));
  return onlyExcludes(must) || onlyExcludes(may) ? [[...must, ...may]] : [must, may];
}
