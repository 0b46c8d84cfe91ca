import type { Suppression } from "../../../model/agent/attempt.js";
import type { ChangedFile } from "../../../model/agent/handback.js";
import type { SecretsPolicy } from "../../../model/config/gate.js";
import type { TreeEntry } from "../../../model/gate/change.js";
import { blobId } from "../../../model/object-id.js";
import { findSecrets } from "../../../model/secrets.js";
import type { TreeEdit } from "../../../model/tree-edit.js";
import { scanAddedLines } from "../../gate/change/secrets.js";
import type { EditFacts } from "./facts.js";
import { withoutCredential } from "./redact.js";
import { scanSuppressions } from "./suppressions.js";

const LONGEST_LINK = 4_096;

export interface Edit extends TreeEdit {
  old_mode: string | null;
  /** The blob that its content is compared with: its own, or that of the file that it was renamed from. */
  old_blob: string | null;
  collides: boolean;
}

/**
 * What a hand-back would really do to the commit that it started from. Only the paths, the new
 * modes and the bytes are taken from it: what was there before comes from GitHub's own tree.
 */
export function editsOf(
  files: readonly ChangedFile[],
  contents: ReadonlyMap<string, Buffer>,
  tree: readonly TreeEntry[],
): Edit[] {
  const old = new Map(tree.map((entry) => [entry.path, entry]));
  const writes = files.flatMap(({ before, after }) => {
    const content = after && contents.get(after.content.path);
    const from = old.get(before?.path ?? after?.path ?? "");
    return after && content
      ? [{ path: after.path, file: { mode: after.mode, content }, old_blob: from?.sha ?? null }]
      : [];
  });
  const written = new Set(writes.map(({ path }) => path));
  const removed = new Set(
    files.flatMap(({ before }) => before?.path ?? []).filter((path) => !written.has(path)),
  );

  const remaining = new Set([...old.keys(), ...written].filter((path) => !removed.has(path)));
  const folders = new Set([...remaining].flatMap(foldersOf));
  const repeated = new Set(
    writes.map(({ path }) => path).filter((path, index, all) => all.indexOf(path) !== index),
  );
  const collides = (path: string): boolean =>
    repeated.has(path) ||
    folders.has(path) ||
    foldersOf(path).some((folder) => remaining.has(folder));

  return [
    ...[...removed].map((path) => ({ path, file: null, old_blob: null, collides: false })),
    ...writes
      .filter(({ path, file }) => !isSame(old.get(path), file))
      .map((write) => ({ ...write, collides: collides(write.path) })),
  ].map((edit) => ({ ...edit, old_mode: old.get(edit.path)?.mode ?? null }));
}

export interface Inspection {
  facts: EditFacts;
  suppressions: Suppression[];
}

/** With null for `before`, every line counts as added. No credential is left in what it gives. */
export function inspectEdit(edit: Edit, before: string | null, policy: SecretsPolicy): Inspection {
  const { path, file, old_mode, collides } = edit;
  const after = file?.content.toString("utf8") ?? "";
  const inName = findSecrets(path, policy).map(({ rule }) => ({ line: 0, rule }));
  const inLines = scanAddedLines(path, before, after, policy).map(({ line, rule }) => ({
    line,
    rule,
  }));
  const isLink = file?.mode === "120000" && after.length <= LONGEST_LINK;
  return {
    facts: {
      path: withoutCredential(path, policy),
      old_mode,
      new_mode: file?.mode ?? null,
      bytes: file?.content.length ?? 0,
      link_target: isLink ? withoutCredential(after, policy) : null,
      collides,
      secrets: [...inName, ...inLines].slice(0, 20),
    },
    suppressions: scanSuppressions(path, before, after),
  };
}

function isSame(
  entry: TreeEntry | undefined,
  { mode, content }: NonNullable<TreeEdit["file"]>,
): boolean {
  return entry?.mode === mode && entry.sha === blobId(content);
}

function foldersOf(path: string): string[] {
  const names = path.split("/");
  return names.slice(1).map((_name, index) => names.slice(0, index + 1).join("/"));
}
