/** Keyed by `id`, so that a rename loses nothing. */
export interface Repository {
  id: number;
  node_id: string;
  installation_id: number;
  full_name: string;
  private: boolean;
}

/** A commit, with the blobs that its policy comes from. Each is null where the file is absent. */
export interface PolicyFiles {
  commit: string;
  tree: string;
  config: { path: string; blob: string } | null;
  workflow_blob: string | null;
  code_owners_blob: string | null;
}

export interface DefaultBranch extends PolicyFiles {
  name: string;
}
