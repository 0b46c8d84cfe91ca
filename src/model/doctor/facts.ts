import type { ConfigResult } from "../config/parse.js";

/** Stands for a fact that could not be read, so that no rule takes it for an absent one. */
export interface Unread {
  unread: string;
}

export function isUnread(fact: unknown): fact is Unread {
  return typeof fact === "object" && fact !== null && "unread" in fact;
}

/** Proofgate's files in a checkout or on a default branch. Each is null where it is absent. */
export interface FileFacts {
  /** Such as `in this checkout` or `on main`. */
  where: string;
  config: ConfigResult | null;
  workflow: string | null;
  agent_workflow: string | null;
  /** Git's ids of the files of the Action's copy, by path. */
  action_blobs: Record<string, string> | Unread;
}

/** The same files, as this release would write them. */
export interface Shipped {
  workflow: string;
  agent_workflow: string;
  /** Where the Action's copy lies, and how a workflow calls it. */
  action: { folder: string; uses: string };
  action_blobs: Record<string, string>;
}

/** How a checkout's copies of Proofgate's files stand against the branch that changes merge into. */
export interface Unpublished {
  branch: string;
  is_remote: boolean;
  paths: string[];
}

export interface Access {
  permissions: Record<string, string>;
  events: string[];
}

export interface AppFacts extends Access {
  id: number;
  login: string;
  url: string;
  settings_url: string;
  /** Those that its Enterprise Server may not offer. */
  unsure_events?: readonly string[];
}

export interface InstallationFacts extends Access {
  id: number;
  url: string;
  personal: boolean;
  suspended: boolean;
}

export interface HookFacts {
  url: string;
  content_type: string;
  /** The latest, newest first. A status of 0 means that no answer came. */
  attempts: { guid: string; delivered_at: string; status_code: number }[];
}

export interface RepositoryFacts {
  node_id: string;
  url: string;
  default_branch: string;
  archived: boolean;
  has_issues: boolean;
}

export interface Requirement {
  name: string;
  /** Null when any source will do. */
  app_id: number | null;
}

export interface BranchRules {
  /** `unavailable` where the owner's plan has no rulesets for this repository. */
  rulesets: Requirement[] | "unavailable" | Unread;
  classic: Requirement[] | Unread;
}

export interface DatabaseFacts {
  version: string;
  read_only: boolean;
  /** This release's migrations that the database lacks, and those of a newer release that it has. */
  pending: string[];
  unknown: string[];
  /** Jobs have been due for minutes, and no worker is running any. */
  stalled: boolean;
}
