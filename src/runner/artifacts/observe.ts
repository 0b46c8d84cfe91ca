import type { ArtifactSpec } from "../../model/config/artifact.js";
import { compileGlobs } from "../../model/glob.js";
import type {
  ArtifactEntry,
  ArtifactObservation,
  Observation,
  Tally,
} from "../../model/observation.js";
import { type ContentContext, measureContent } from "../content/measure.js";
import { findMatches, findOutsideLink } from "./find.js";
import { type HashedFile, hashFiles, listingDigest } from "./hash.js";
import { type Snapshot, wasWritten } from "./snapshot.js";

/** A glob with more matches than this is one entry, like a folder. */
const LISTED_MATCHES = 1_000;

export async function observeArtifact(
  spec: ArtifactSpec,
  before: Snapshot,
  context: ContentContext,
): Promise<ArtifactObservation> {
  const { root } = context;
  const hashed = [];
  for (const match of findMatches(root, spec.path)) {
    hashed.push({ ...match, files: await hashFiles(root, match.files) });
  }
  const matched = hashed.flatMap(({ files }) => files);
  const written = matched.filter(({ path }) => wasWritten(root, path, before));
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
  const link = matched.length === 0 ? findOutsideLink(root, spec.path) : undefined;
  return {
    pattern: spec.path,
    entries,
    matched: tally(matched),
    written: tally(written),
    content,
    ...(link && { outside_link: link }),
  };
}

/** `known` are the files that git lists. One that git ignores counts when a glob leads to it. */
export async function digestInputs(
  root: string,
  globs: readonly string[],
  known: readonly string[],
): Promise<Observation["inputs"]> {
  if (globs.length === 0) {
    return null;
  }
  const isInput = compileGlobs(globs);
  const found = [...globs, ...known.filter(isInput)].flatMap((glob) => findMatches(root, glob));
  const paths = new Set(found.flatMap(({ files }) => files));
  const files = await hashFiles(root, [...paths].filter(isInput));
  return { files: files.length, sha256: listingDigest(files) };
}

function tally(files: readonly HashedFile[]): Tally {
  return {
    files: files.length,
    bytes: files.reduce((sum, { bytes }) => sum + bytes, 0),
    blank: files.filter(({ blank }) => blank).length,
  };
}
