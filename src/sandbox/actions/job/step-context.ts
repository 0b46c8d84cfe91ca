import type { Scope } from "../workflow/expressions.js";
import type { JobLog } from "./log.js";
import type { ProcessOptions } from "./process.js";

/** The repository as a job sees it. */
export interface JobRepository {
  fullName: string;
  /** The bare repository on this machine, or null if the job may not read it. */
  gitDir: string | null;
  /** Its address, which needs credentials. */
  cloneUrl: string;
  /** The branch and commit that the run was started on. */
  branch: string | null;
  sha: string;
}

/** What the code behind one step is given. */
export interface StepContext {
  workspace: string;
  temp: string;
  repository: JobRepository;
  /** GITHUB_TOKEN. */
  token: string;
  /** The variables for the artifact service, which only actions get. */
  runtimeEnv: Record<string, string>;
  /** The older artifact service, which keeps no digest. */
  keepArtifact(name: string, zip: Buffer): void;
  scope: Scope;
  log: JobLog;
  process: ProcessOptions;
}
