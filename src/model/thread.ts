import { z } from "zod";
import type { OtherCheck } from "./gate/facts.js";
import type { IssueFacts } from "./issue.js";
import { type Person, personSchema } from "./person.js";

/** A comment or a review: where commands are written. */
export const postSchema = z.object({
  source: z.enum(["comment", "review"]),
  id: z.number(),
  node_id: z.string(),
  url: z.string(),
  author: personSchema.nullable(),
  body: z.string(),
  created_at: z.string(),
});
export type Post = z.infer<typeof postSchema>;

/** A post as it was first written. `via_app` tells that another App wrote it for the person. */
export const originalPostSchema = postSchema.extend({ via_app: z.boolean() });
export type OriginalPost = z.infer<typeof originalPostSchema>;

export interface Comment extends Post {
  edited: boolean;
  /** Written by this App. */
  ours: boolean;
}

export interface Review extends Comment {
  state: "approved" | "changes_requested" | "commented" | "dismissed";
  commit: string | null;
}

export interface LinkedIssue extends IssueFacts {
  edited_at: string | null;
}

export interface IssueThread extends LinkedIssue {
  node_id: string;
  updated_at: string;
  comments: Comment[];
  times_reopened: number;
  sub_issues: number;
  /** Issues that GitHub shows as blocked by this one. */
  blocking: number[];
}

export interface PullThread {
  number: number;
  node_id: string;
  url: string;
  title: string;
  body: string;
  state: "open" | "closed" | "merged";
  draft: boolean;
  author: Person | null;
  created_at: string;
  updated_at: string;
  edited_at: string | null;
  retargeted_at: string | null;
  force_pushed_at: string | null;
  head: string;
  head_ref: string;
  /** Null when the fork is gone or out of the App's sight. */
  head_repository: string | null;
  from_fork: boolean;
  base_ref: string;
  base: string;
  merge_commit: string | null;
  conflicting: boolean;
  changed_files: number;
  /** The stack's base, and the unmerged pull requests below this one. */
  stack: { base_ref: string; below: { number: number; head: string }[] } | null;
  comments: Comment[];
  reviews: Review[];
  unresolved_threads: number;
  /** Issues of this repository that GitHub will close on merge. */
  closing_issues: number[];
}

export interface CheckContent {
  status: "in_progress" | "completed";
  conclusion: string | null;
  title: string;
  summary: string;
}

export interface OwnCheck extends CheckContent {
  id: number;
  name: string;
}

export interface CommitChecks {
  commit: string;
  tree: string;
  own: OwnCheck[];
  others: OtherCheck[];
  /** False when the commit has more checks than were read. */
  complete: boolean;
}

export const pushSchema = z.object({
  /** Null where the branch or the pull request begins. */
  before: z.string().nullable(),
  after: z.string(),
  pusher: personSchema.nullable(),
  /** By GitHub's clock. */
  at: z.string(),
});
export type Push = z.infer<typeof pushSchema>;
