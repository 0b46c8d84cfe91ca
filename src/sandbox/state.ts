import type { GitStore } from "./git/store.js";

export const ROLES = ["read", "triage", "write", "maintain", "admin"] as const;
export type Role = (typeof ROLES)[number];
export type Level = "read" | "write";
export type Permissions = Record<string, Level>;

export interface Account {
  id: number;
  /** A bot's login ends in `[bot]`, as REST gives it. */
  login: string;
  type: "User" | "Bot" | "Organization";
}

export interface GitHubApp {
  id: number;
  slug: string;
  bot: Account;
  permissions: Permissions;
  events: string[];
  /** GraphQL hides such an App from other Apps, though REST names it. */
  private?: boolean;
}

/** What an installation token may do. */
export interface Grant {
  permissions: Permissions;
  /** Null for every repository of the installation. */
  repositoryIds: number[] | null;
}

export interface Actor {
  account: Account;
  /** The App that acts, or that a person acts through. */
  app: GitHubApp | null;
  /** Null for a person, whose role decides instead. */
  grant: Grant | null;
}

export interface Team {
  id: number;
  name: string;
  slug: string;
  description: string | null;
  parent: Team | null;
  members: Map<Account, { role: "member" | "maintainer"; state: "active" | "pending" }>;
  createdAt: string;
}

export interface Label {
  id: number;
  name: string;
  color: string;
  description: string | null;
}

export interface Reaction {
  id: number;
  user: Account;
  content: string;
  createdAt: string;
}

/** Text that someone wrote, and that others may edit and react to. */
export interface Post {
  id: number;
  author: Account;
  app: GitHubApp | null;
  body: string;
  createdAt: string;
  updatedAt: string;
  edit: { editor: Account; at: string } | null;
  /** The texts that edits have replaced, oldest first. */
  earlier: { body: string; editor: Account; at: string }[];
  reactions: Reaction[];
}

export type StateReason = "completed" | "not_planned" | "duplicate" | "reopened";

export interface TimelineEvent {
  id: number;
  type:
    | "closed"
    | "reopened"
    | "labeled"
    | "unlabeled"
    | "merged"
    | "ready_for_review"
    | "convert_to_draft"
    | "base_ref_changed"
    | "automatic_base_change_succeeded"
    | "head_ref_force_pushed";
  actor: Account;
  createdAt: string;
  label?: Label;
}

interface Conversation extends Post {
  number: number;
  title: string;
  state: "open" | "closed";
  stateReason: StateReason | null;
  closedAt: string | null;
  locked: boolean;
  labels: Label[];
  assignees: Account[];
  comments: Post[];
  timeline: TimelineEvent[];
}

export interface Issue extends Conversation {
  kind: "issue";
  blockedBy: Issue[];
  subIssues: Issue[];
}

export interface Pin {
  id: number;
  issue: Issue;
  by: Account;
}

export interface Review extends Post {
  state: "APPROVED" | "CHANGES_REQUESTED" | "COMMENTED" | "DISMISSED";
  commit: string;
}

export interface ReviewComment extends Post {
  reviewId: number;
}

export interface ReviewThread {
  id: number;
  path: string;
  line: number | null;
  commit: string;
  comments: ReviewComment[];
  resolvedBy: Account | null;
}

export interface Pull extends Conversation {
  kind: "pull";
  /** A pull request has one id as an issue, and this one as a pull request. */
  pullId: number;
  draft: boolean;
  head: { repo: Repository; ref: string; sha: string };
  /** `sha` is the base's tip when the head last moved: GitHub lets it lag behind the branch. */
  base: { ref: string; sha: string };
  merge: { sha: string; by: Account; at: string } | null;
  reviews: Review[];
  threads: ReviewThread[];
}

export interface Stack {
  id: number;
  number: number;
  baseRef: string;
  /** From the bottom up. */
  pulls: Pull[];
  createdAt: string;
}

export interface QueueEntry {
  id: number;
  pull: Pull;
  /** The head that was enqueued. */
  head: string;
  enqueuer: Account;
  enqueuedAt: string;
  group: { sha: string; ref: string; baseSha: string; createdAt: string } | null;
}

export interface Annotation {
  path: string;
  start_line: number;
  end_line: number;
  start_column?: number | undefined;
  end_column?: number | undefined;
  annotation_level: "notice" | "warning" | "failure";
  message: string;
  title?: string | undefined;
  raw_details?: string | undefined;
}

export interface CheckSuite {
  id: number;
  app: GitHubApp;
  sha: string;
  /** Null when the commit is on no branch of this repository, as a fork's is. */
  branch: string | null;
  /** Of the dispatched workflow whose run this suite is. */
  workflowPath?: string;
  rerequested: boolean;
  createdAt: string;
}

export interface CheckRun {
  id: number;
  suite: CheckSuite;
  name: string;
  status: "queued" | "in_progress" | "completed";
  conclusion: string | null;
  externalId: string;
  detailsUrl: string | null;
  startedAt: string;
  completedAt: string | null;
  output: { title: string | null; summary: string | null; text: string | null };
  annotations: Annotation[];
  actions: { label: string; description: string; identifier: string }[];
}

export interface CommitStatus {
  id: number;
  sha: string;
  context: string;
  state: "error" | "failure" | "pending" | "success";
  description: string | null;
  targetUrl: string | null;
  creator: Account;
  createdAt: string;
}

export interface Activity {
  id: number;
  ref: string;
  before: string;
  after: string;
  type:
    | "push"
    | "force_push"
    | "branch_creation"
    | "branch_deletion"
    | "pr_merge"
    | "merge_queue_merge";
  actor: Account;
  at: string;
}

export interface RequiredCheck {
  name: string;
  /** Null when any source will do. */
  appId: number | null;
}

export interface Ruleset {
  id: number;
  name: string;
  enforcement: "active" | "disabled";
  /** Whole ref names, `~DEFAULT_BRANCH` and `~ALL`. */
  include: string[];
  checks: RequiredCheck[];
}

export interface Protection {
  checks: RequiredCheck[];
}

export interface Repository {
  id: number;
  owner: Account;
  name: string;
  parent: Repository | null;
  private: boolean;
  defaultBranch: string;
  createdAt: string;
  git: GitStore;
  /** Whether the App is installed here. It is not on forks. */
  installed: boolean;
  rulesets: Ruleset[];
  /** Classic branch protection, by branch. */
  protections: Map<string, Protection>;
  /** Those of Actions, by their names in upper case. */
  variables: Map<string, { value: string; createdAt: string; updatedAt: string }>;
  /** By path. */
  disabledWorkflows: Set<string>;
  collaborators: Map<Account, Role>;
  teams: Map<Team, Role>;
  labels: Label[];
  /** Issues and pull requests share one series of numbers. */
  issues: Map<number, Issue | Pull>;
  deletedNumbers: Set<number>;
  pins: Pin[];
  stacks: Stack[];
  queue: QueueEntry[];
  checkSuites: CheckSuite[];
  checkRuns: CheckRun[];
  statuses: CommitStatus[];
  activity: Activity[];
}

export interface State {
  organization: Account;
  accounts: Account[];
  members: Set<Account>;
  teams: Team[];
  /** The App under test. */
  app: GitHubApp;
  /** Every App, including `github-actions`, `dependabot`, `other-app` and `private-app`. */
  apps: GitHubApp[];
  installationId: number;
  repositories: Repository[];
  createdAt: string;
}
