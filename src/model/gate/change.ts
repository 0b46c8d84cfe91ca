import { z } from "zod";

export const changedFileSchema = z.object({
  path: z.string(),
  /** Set for a rename, which counts as both its paths. */
  previous_path: z.string().nullable(),
  status: z.enum(["added", "removed", "modified", "renamed"]),
  additions: z.number(),
  deletions: z.number(),
});
export type ChangedFile = z.infer<typeof changedFileSchema>;

/** Where a credential was found. Its value is never kept. */
export const secretFindingSchema = z.object({
  path: z.string(),
  line: z.number(),
  rule: z.string(),
});
export type SecretFinding = z.infer<typeof secretFindingSchema>;

export const diffSchema = z.object({
  /** Null when the head and the base share no history. */
  merge_base: z.string().nullable(),
  behind_by: z.number(),
  files: z.array(changedFileSchema),
  /** It may hold findings in exempt files, so `secrets.allow` is applied when deciding. */
  secrets: z.array(secretFindingSchema),
  /** Why the list of files is not whole, or null when it is. */
  unlisted: z.string().nullable(),
  /** Listed files whose added lines could not be read. */
  unread_paths: z.array(z.string()),
});
export type Diff = z.infer<typeof diffSchema>;

/** One file of a git tree. */
export interface TreeEntry {
  path: string;
  mode: string;
  sha: string;
}

/** How the content of an earlier head compares with the present one, each against its merge base. */
export const samenessSchema = z.discriminatedUnion("kind", [
  z.object({ kind: z.literal("same") }),
  z.object({
    kind: z.literal("differs"),
    cause: z.enum(["content", "mode", "path_added", "path_dropped", "base_changed_file"]),
    path: z.string(),
  }),
  z.object({ kind: z.literal("unknown") }),
]);
export type Sameness = z.infer<typeof samenessSchema>;

/** The change that a person's word was about. */
export const boundChangeSchema = z.object({
  head: z.string(),
  /** This and `plans_digest` are null when what they were at that moment can't be proven. */
  base_ref: z.string().nullable(),
  plans_digest: z.string().nullable(),
  sameness: samenessSchema,
});
export type BoundChange = z.infer<typeof boundChangeSchema>;
