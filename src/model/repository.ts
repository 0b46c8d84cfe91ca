import { z } from "zod";

/** Keyed by `id`, so that a rename loses nothing. */
export interface Repository {
  id: number;
  node_id: string;
  installation_id: number;
  full_name: string;
  private: boolean;
}

/** A commit, with the blobs that its policy comes from. Each is null where the file is absent. */
export const policyFilesSchema = z.object({
  commit: z.string(),
  tree: z.string(),
  config: z.object({ path: z.string(), blob: z.string() }).nullable(),
  workflow_blob: z.string().nullable(),
  code_owners_blob: z.string().nullable(),
});
export type PolicyFiles = z.infer<typeof policyFilesSchema>;

export interface DefaultBranch extends PolicyFiles {
  name: string;
}
