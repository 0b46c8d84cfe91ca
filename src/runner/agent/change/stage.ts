import { lstatSync, renameSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { type ChangedFile, fileModeSchema } from "../../../model/agent/handback.js";
import type { PrivateRepository } from "./repository.js";
import type { TouchedFile } from "./touched.js";

const ATTRIBUTES = ".gitattributes";
const HUNK_OR_INDEX = /^(?:index (?<ids>\w+\.\.\w+)|@@ \S+ \+(?<first>\d+)(?:,(?<count>\d+))? @@)/;
/** Keeps a manifest of the most files within the values that the App reads. */
const MOST_RUNS = 100;
/** Without it a later diff may read the work tree's file, under the agent's attributes. */
const READ_BLOBS = ["-c", "core.ignoreStat=true"];

type Version = ChangedFile["before"];
export type LineRun = [first: number, count: number];

export interface Difference {
  before: Version;
  after: Version;
}

/** Puts the touched files into the private index, and gives what then differs from the commit. */
export async function stage(
  repository: PrivateRepository,
  touched: readonly TouchedFile[],
): Promise<Difference[]> {
  const update = async (flags: string[], files: readonly TouchedFile[]): Promise<void> => {
    if (files.length > 0) {
      const paths = files.map(({ path }) => `${path}\0`).join("");
      await repository.git([...READ_BLOBS, "update-index", ...flags, "-z", "--stdin"], paths);
    }
  };
  const write = async (files: readonly TouchedFile[]): Promise<void> => {
    const deleted = files.filter(({ after }) => after === null);
    const present = files.filter(({ after }) => after !== null);
    await update(["--force-remove"], deleted);
    await update(["--add", "--replace"], present);
  };
  const attributes = touched.filter(({ path }) => basename(path) === ATTRIBUTES);
  const others = touched.filter(({ path }) => basename(path) !== ATTRIBUTES);
  await withoutAttributes(repository.root, others, () => write(others));
  await write(attributes);
  return differencesIn(await repository.records([...diffOf(repository), "--raw", "-z"]));
}

/** The runs of added lines, by the two blobs' ids as in `old..new`. */
export async function addedLines(repository: PrivateRepository): Promise<Map<string, LineRun[]>> {
  const patch = await repository.git([...diffOf(repository), "--full-index", "--unified=0"]);
  const added = new Map<string, LineRun[]>();
  let runs: LineRun[] = [];
  let pair = "";
  for (const line of patch.split("\n")) {
    const { ids, first, count = "1" } = HUNK_OR_INDEX.exec(line)?.groups ?? {};
    if (ids !== undefined) {
      runs = [];
      pair = ids;
    } else if (first !== undefined) {
      added.set(pair, runs);
    }
    if (first !== undefined && count !== "0") {
      // Past the limit, the last run grows to take in the rest.
      const start = (runs.length === MOST_RUNS ? runs.pop()?.[0] : undefined) ?? Number(first);
      runs.push([start, Number(first) + Number(count) - start]);
    }
  }
  return added;
}

function diffOf({ commit }: PrivateRepository): string[] {
  return ["diff-index", "--cached", "--find-renames", commit];
}

/** With no such file in the work tree git reads the index's, so line ends follow the commit's rules. */
async function withoutAttributes(
  root: string,
  files: readonly TouchedFile[],
  work: () => Promise<void>,
): Promise<void> {
  const folders = new Set(files.flatMap(({ path, after }) => (after ? [dirname(path)] : [])));
  for (const folder of folders) {
    folders.add(dirname(folder));
  }
  const found = [...folders]
    .map((folder) => join(root, folder, ATTRIBUTES))
    .filter((file) => lstatSync(file, { throwIfNoEntry: false })?.isFile());
  const aside = (file: string): string => `${file}.proofgate-${process.pid}`;
  for (const file of found) {
    renameSync(file, aside(file));
  }
  try {
    await work();
  } finally {
    for (const file of found) {
      renameSync(aside(file), file);
    }
  }
}

/** Each is a line of modes, ids and status, then its path and, for a rename, the new path. */
function differencesIn(records: string[]): Difference[] {
  const differences: Difference[] = [];
  for (let at = 0; at < records.length; ) {
    const [oldMode, newMode, oldBlob, newBlob, status] = (records[at] ?? "").slice(1).split(" ");
    const last = at + (status?.startsWith("R") ? 2 : 1);
    differences.push({
      before: versionOf(records[at + 1], oldMode, oldBlob),
      after: versionOf(records[last], newMode, newBlob),
    });
    at = last + 1;
  }
  return differences;
}

function versionOf(path = "", mode = "", blob = ""): Version {
  return mode === "000000" ? null : { path, mode: fileModeSchema.parse(mode), blob };
}
