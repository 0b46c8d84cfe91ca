import type { ArtifactSpec } from "../../model/config/artifact.js";
import { compileGlobs } from "../../model/glob.js";
import type {
  ArtifactEntry,
  ArtifactObservation,
  Observation,
  Tally,
} from "../../model/observation.js";
import { type ContentContext, measureContent } from "../content/measure.js";
import { type FoundFile, findMatches, type Match, wasWritten } from "./find.js";
import { type HashedFile, hashFile, listingDigest } from "./hash.js";

/** A glob with more matches than this is one entry, like a folder. */
const LISTED_MATCHES = 1_000;

export type Snapshot = Map<string, FoundFile>;

/** What the patterns match before the check, to tell afterwards what the check wrote. */
export function takeSnapshot(root: string, specs: readonly ArtifactSpec[]): Snapshot {
  const files = specs.flatMap(({ path }) => filesOf(findMatches(root, path)));
  return new Map(files.map((file) => [file.path, file]));
}

export async function observeArtifact(
  spec: ArtifactSpec,
  before: Snapshot,
  context: ContentContext,
): Promise<ArtifactObservation> {
  const matches = findMatches(context.root, spec.path);
  const writtenPaths = new Set(
    filesOf(matches)
      .filter((file) => wasWritten(before.get(file.path), file))
      .map(({ path }) => path),
  );
  const hashed = matches.map(({ path, isFolder, files }) => ({
    path,
    isFolder,
    files: files.map((file) => hashFile(context.root, file.path)),
  }));
  const matched = hashed.flatMap(({ files }) => files);
  const written = matched.filter(({ path }) => writtenPaths.has(path));
  const { content, rows } = await measureContent(spec, { matched, written }, context);

  const listed =
    hashed.length > LISTED_MATCHES ? [{ path: spec.path, isFolder: true, files: matched }] : hashed;
  const entries = listed.map(({ path, isFolder, files }): ArtifactEntry => {
    const counted = files.flatMap((file) => rows.get(file.path) ?? []);
    const file = isFolder ? undefined : files[0];
    return {
      path,
      bytes: tally(files).bytes,
      sha256: file?.sha256 ?? listingDigest(files),
      files: isFolder ? files.length : null,
      rows: counted.length > 0 ? counted.reduce((sum, count) => sum + count) : null,
    };
  });
  return { pattern: spec.path, entries, matched: tally(matched), written: tally(written), content };
}

/** `known` are the files that git lists. One that git ignores counts when a glob leads to it. */
export function digestInputs(
  root: string,
  globs: readonly string[],
  known: readonly string[],
): Observation["inputs"] {
  if (globs.length === 0) {
    return null;
  }
  const isInput = compileGlobs(globs);
  const found = [...globs, ...known.filter(isInput)].flatMap((glob) => findMatches(root, glob));
  const paths = new Set(filesOf(found).map(({ path }) => path));
  const files = [...paths].filter(isInput).map((path) => hashFile(root, path));
  return { files: files.length, sha256: listingDigest(files) };
}

function filesOf(matches: Match[]): FoundFile[] {
  return matches.flatMap(({ files }) => files);
}

function tally(files: readonly HashedFile[]): Tally {
  return {
    files: files.length,
    bytes: files.reduce((sum, { bytes }) => sum + bytes, 0),
    blank: files.filter(({ blank }) => blank).length,
  };
}
