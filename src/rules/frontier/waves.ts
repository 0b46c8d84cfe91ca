export interface Scoped {
  number: number;
  /** The globs that it may change. */
  globs: readonly string[];
}

/** Where some globs may reach. It errs towards more. */
export interface Footprint {
  roots: Set<string>;
  /** The roots, and every folder that holds one. */
  above: Set<string>;
}

/** Each unit, in the given order, joins the first wave in which nothing may touch its files. */
export function wavesOf(units: readonly Scoped[]): number[][] {
  const waves: { numbers: number[]; taken: Footprint }[] = [];
  for (const { number, globs } of units) {
    const footprint = footprintOf(globs);
    const free = waves.find(({ taken }) => !mayOverlap(footprint, taken));
    if (free === undefined) {
      waves.push({ numbers: [number], taken: footprint });
    } else {
      free.numbers.push(number);
      extend(free.taken, footprint);
    }
  }
  return waves.map(({ numbers }) => numbers);
}

export function footprintOf(globs: readonly string[]): Footprint {
  const roots = globs.filter((glob) => !glob.startsWith("!")).map(rootOf);
  return { roots: new Set(roots), above: new Set(roots.flatMap(foldersDownTo)) };
}

export function mayOverlap({ roots, above }: Footprint, other: Footprint): boolean {
  return (
    [...roots].some((root) => other.above.has(root)) ||
    [...above].some((path) => other.roots.has(path))
  );
}

export function extend(footprint: Footprint, { roots, above }: Footprint): void {
  for (const root of roots) {
    footprint.roots.add(root);
  }
  for (const path of above) {
    footprint.above.add(path);
  }
}

/** The path that all of a glob's matches lie under. Two globs may overlap when one root holds the other. */
function rootOf(glob: string): string {
  const names = glob.split("/").filter((name) => name !== "" && name !== ".");
  const wild = names.findIndex((name) => /[*?[{\\]/.test(name));
  return (wild === -1 ? names : names.slice(0, wild)).join("/");
}

function foldersDownTo(path: string): string[] {
  const names = path.split("/");
  return ["", ...names.map((_, index) => names.slice(0, index + 1).join("/"))];
}
