export interface Scoped {
  number: number;
  /** The globs that it may change. */
  globs: readonly string[];
}

/** Each unit, in the given order, joins the first wave in which nothing may touch its files. */
export function wavesOf(units: readonly Scoped[]): number[][] {
  const waves: { numbers: number[]; roots: Set<string>; above: Set<string> }[] = [];
  for (const { number, globs } of units) {
    const roots = globs.filter((glob) => !glob.startsWith("!")).map(rootOf);
    const above = roots.flatMap(foldersDownTo);
    const free = waves.find(
      (wave) =>
        !roots.some((root) => wave.above.has(root)) && !above.some((path) => wave.roots.has(path)),
    );
    const wave = free ?? { numbers: [], roots: new Set<string>(), above: new Set<string>() };
    if (free === undefined) {
      waves.push(wave);
    }
    wave.numbers.push(number);
    for (const root of roots) {
      wave.roots.add(root);
    }
    for (const path of above) {
      wave.above.add(path);
    }
  }
  return waves.map(({ numbers }) => numbers);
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
