import { permit, sameName, writing } from "../access.js";
import { invalid } from "../errors.js";
import type { Scope } from "../hub.js";
import type { Pull, Repository, TimelineEvent } from "../state.js";
import { announce } from "../webhooks/announce.js";
import { newConversation } from "./issues.js";
import { hasOpenPull, stackOf } from "./lookup.js";
import { permitEdit, recordEvent } from "./posts.js";

interface NewPull {
  title: string;
  body: string;
  /** A branch, or `owner:branch` for a fork's. */
  head: string;
  base: string;
  draft: boolean;
}

function findHead({ hub, repo }: Scope, name: string): Pull["head"] {
  const colon = name.indexOf(":");
  const owner = colon === -1 ? repo.owner.login : name.slice(0, colon);
  const ref = name.slice(colon + 1).replace(/^refs\/heads\//, "");
  const source = hub.state.repositories.find(
    (other) => (other === repo || other.parent === repo) && sameName(other.owner.login, owner),
  );
  const sha = source?.git.branch(ref);
  if (!source || !sha) {
    throw invalid("PullRequest", "head", `There is no branch ${name}.`, "invalid");
  }
  return { repo: source, ref, sha };
}

function findBase(repo: Repository, head: Pull["head"], ref: string): Pull["base"] {
  const sha = repo.git.branch(ref);
  if (!sha) {
    throw invalid("PullRequest", "base", `There is no branch ${ref}.`, "invalid");
  }
  if (hasOpenPull(repo, head, ref)) {
    throw invalid(
      "PullRequest",
      "head",
      `A pull request already exists for ${head.repo.owner.login}:${head.ref}.`,
    );
  }
  const mergeBase = repo.git.mergeBase(sha, head.sha);
  if (mergeBase === null) {
    throw invalid(
      "PullRequest",
      "head",
      `The ${head.ref} branch has no history in common with ${ref}`,
    );
  }
  if (mergeBase === head.sha) {
    throw invalid("PullRequest", "head", `No commits between ${ref} and ${head.ref}`);
  }
  return { ref, sha };
}

export function openPull(scope: Scope, fields: NewPull): Pull {
  const { hub, repo } = scope;
  permit(scope, writing("pull_requests", "read"));
  const head = findHead(scope, fields.head);
  const pull: Pull = {
    ...newConversation(scope, fields.title, fields.body),
    kind: "pull",
    pullId: hub.nextId(),
    draft: fields.draft,
    head,
    base: findBase(repo, head, fields.base),
    merge: null,
    reviews: [],
    threads: [],
  };
  repo.issues.set(pull.number, pull);
  repo.git.setRef(`refs/pull/${pull.number}/head`, head.sha);
  announce(scope, pull, "opened");
  return pull;
}

export function retarget(scope: Scope, pull: Pull, ref: string): void {
  permitEdit(scope, pull, pull);
  if (ref === pull.base.ref) {
    return;
  }
  if (pull.state === "closed" || stackOf(scope.repo, pull)) {
    throw invalid(
      "PullRequest",
      "base",
      "Cannot change the base branch of a closed or stacked pull request.",
      "invalid",
    );
  }
  moveBase(scope, pull, findBase(scope.repo, pull.head, ref));
}

export function moveBase(
  scope: Scope,
  pull: Pull,
  base: Pull["base"],
  type: TimelineEvent["type"] = "base_ref_changed",
): void {
  const changes = { base: { ref: { from: pull.base.ref }, sha: { from: pull.base.sha } } };
  pull.base = base;
  recordEvent(scope, pull, { type });
  announce(scope, pull, "edited", { changes });
}

export function setDraft(scope: Scope, pull: Pull, draft: boolean): void {
  permitEdit(scope, pull, pull);
  if (pull.draft !== draft) {
    pull.draft = draft;
    recordEvent(scope, pull, { type: draft ? "convert_to_draft" : "ready_for_review" });
    announce(scope, pull, draft ? "converted_to_draft" : "ready_for_review");
  }
}
