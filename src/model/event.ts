import type { Person } from "./person.js";
import type { Repository } from "./repository.js";
import type { OriginalPost, Push } from "./thread.js";

/** What a webhook says about a repository, with all that can't matter left out. */
export type Happening =
  | { kind: "pull"; action: string; number: number; push: Push | null }
  | {
      kind: "issue";
      action: string;
      number: number;
      labels: string[];
      label: string | null;
      author: Person | null;
      /** Set when the event is an edit of the body. */
      edit: { before: string; after: string; at: string } | null;
    }
  | { kind: "relation"; numbers: number[] }
  | {
      kind: "comment";
      action: string;
      number: number;
      on: "pull" | "issue";
      labels: string[];
      post: OriginalPost;
      previous_body: string | null;
    }
  | { kind: "push"; ref: string; push: Push | null; default_branch: string }
  | { kind: "run"; action: string; id: number; attempt: number; name: string; path: string }
  | { kind: "check"; name: string; head: string; pulls: number[] }
  | { kind: "recheck"; head: string; pulls: number[] }
  | { kind: "group"; head: string; base_ref: string }
  | { kind: "access" }
  | { kind: "repository" };

export type GitHubEvent =
  | { scope: "app" }
  | { scope: "installation"; installation_id: number }
  | { scope: "repository"; repository: Repository; sender: Person | null; happening: Happening };
