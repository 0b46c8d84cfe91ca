import type { Person } from "./person.js";

/** A workflow run, as GitHub reports it. */
export interface WorkflowRun {
  id: number;
  attempt: number;
  name: string;
  event: string;
  path: string;
  branch: string | null;
  repository_id: number;
  actor: Person | null;
  /** Null until it is completed. */
  conclusion: string | null;
  url: string;
  updated_at: string;
}

export interface RunArtifact {
  id: number;
  name: string;
  bytes: number;
  expired: boolean;
  /** `sha256:…`, where GitHub gives one. */
  digest: string | null;
}

/** Why a run gave no evidence that counts. `fix` is set when running it again won't be enough. */
export interface RunFault {
  state: "missing" | "invalid";
  cause: string;
  fix: string | null;
}
