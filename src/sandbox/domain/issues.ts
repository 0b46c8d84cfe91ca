import { findAccount, may, permit, roleOf, writing } from "../access.js";
import { ApiError, invalid } from "../errors.js";
import type { Scope } from "../hub.js";
import { userJson } from "../json/accounts.js";
import type { Account, Issue, Pull, StateReason } from "../state.js";
import { announce } from "../webhooks/announce.js";
import { announceLabel, checkLabelNames, labelsNamed, setLabels } from "./labels.js";
import { hasOpenPull } from "./lookup.js";
import { checkBody, newPost, permitEdit, recordEvent, rewrite, touch, writingOn } from "./posts.js";

const MAX_TITLE_CHARACTERS = 256;

export interface IssueEdit {
  title?: string | undefined;
  body?: string | undefined;
  state?: "open" | "closed" | undefined;
  stateReason?: StateReason | null | undefined;
  labels?: string[] | undefined;
  assignees?: string[] | undefined;
}

function checkFields({ title, body = "", labels = [] }: IssueEdit): void {
  if (title !== undefined && (title.trim() === "" || [...title].length > MAX_TITLE_CHARACTERS)) {
    throw invalid(
      "Issue",
      "title",
      `title must have 1 to ${MAX_TITLE_CHARACTERS} characters`,
      "invalid",
    );
  }
  checkBody("Issue", body, { required: false });
  checkLabelNames(labels);
}

function assignable({ hub, repo }: Scope, logins: string[]): Account[] {
  return logins.map((login) => {
    const account = findAccount(hub, login);
    if (!account || roleOf(hub, repo, account) === null) {
      throw invalid("Issue", "assignees", `${login} cannot be assigned`, "invalid");
    }
    return account;
  });
}

/** What a new issue and a new pull request have in common. */
export function newConversation(
  scope: Scope,
  title: string,
  body: string,
): Omit<Issue, "kind" | "blockedBy" | "subIssues"> {
  checkFields({ title, body });
  return {
    ...newPost(scope, body),
    number: scope.repo.issues.size + scope.repo.deletedNumbers.size + 1,
    title,
    state: "open",
    stateReason: null,
    closedAt: null,
    locked: false,
    labels: [],
    assignees: [],
    comments: [],
    timeline: [],
  };
}

export function openIssue(scope: Scope, fields: IssueEdit & { title: string }): Issue {
  permit(scope, writing("issues", "read"));
  if (scope.hub.withoutIssues.has(scope.repo)) {
    throw new ApiError(410, "Issues has been disabled in this repository.");
  }
  const issue: Issue = {
    ...newConversation(scope, fields.title, fields.body ?? ""),
    kind: "issue",
    blockedBy: [],
    subIssues: [],
  };
  // GitHub silently drops what a reader may not set.
  if (may(scope, writing("issues", "triage"))) {
    issue.assignees = assignable(scope, fields.assignees ?? []);
    issue.labels = labelsNamed(scope, fields.labels ?? []);
  }
  scope.repo.issues.set(issue.number, issue);
  announce(scope, issue, "opened");
  for (const label of issue.labels) {
    announceLabel(scope, issue, "labeled", label);
  }
  return issue;
}

export function setLocked(scope: Scope, issue: Issue | Pull, locked: boolean): void {
  permit(scope, writingOn(issue, "write"));
  if (issue.locked !== locked) {
    issue.locked = locked;
    touch(scope, issue);
    announce(scope, issue, locked ? "locked" : "unlocked");
  }
}

export function editIssue(scope: Scope, issue: Issue | Pull, edit: IssueEdit): void {
  permitEdit(scope, issue, issue);
  checkFields(edit);
  const assignees = edit.assignees && assignable(scope, edit.assignees);
  if (edit.state === "open" && issue.state === "closed") {
    reopen(scope, issue);
  }
  editText(scope, issue, edit);
  if (may(scope, writingOn(issue, "triage"))) {
    setLabels(scope, issue, edit.labels ?? issue.labels.map(({ name }) => name));
    assign(scope, issue, assignees ?? issue.assignees);
  }
  if (edit.state === "closed") {
    close(scope, issue, edit.stateReason ?? "completed");
  }
}

function editText(
  scope: Scope,
  issue: Issue | Pull,
  { title = issue.title, body = issue.body }: IssueEdit,
): void {
  const changes = {
    ...rewrite(scope, issue, body),
    ...(title !== issue.title && { title: { from: issue.title } }),
  };
  if (Object.keys(changes).length > 0) {
    issue.title = title;
    touch(scope, issue);
    announce(scope, issue, "edited", { changes });
  }
}

function assign(scope: Scope, issue: Issue | Pull, assignees: Account[]): void {
  const before = issue.assignees;
  issue.assignees = assignees;
  for (const account of new Set([...before, ...assignees])) {
    if (before.includes(account) !== assignees.includes(account)) {
      touch(scope, issue);
      const action = assignees.includes(account) ? "assigned" : "unassigned";
      announce(scope, issue, action, { assignee: userJson(scope.hub, account) });
    }
  }
}

/** Asks for no permission: a merge or a push closes things too. */
export function close(scope: Scope, issue: Issue | Pull, reason: StateReason = "completed"): void {
  if (issue.state === "closed") {
    return;
  }
  issue.state = "closed";
  issue.stateReason = issue.kind === "issue" ? reason : null;
  issue.closedAt = scope.hub.clock.timestamp();
  recordEvent(scope, issue, { type: "closed" });
  announce(scope, issue, "closed");
}

function reopen(scope: Scope, issue: Issue | Pull): void {
  if (issue.kind === "pull") {
    catchUpToReopen(scope, issue);
  }
  issue.state = "open";
  issue.stateReason = issue.kind === "issue" ? "reopened" : null;
  issue.closedAt = null;
  recordEvent(scope, issue, { type: "reopened" });
  announce(scope, issue, "reopened");
}

function catchUpToReopen({ repo }: Scope, pull: Pull): void {
  const head = pull.head.repo.git.branch(pull.head.ref);
  const base = repo.git.branch(pull.base.ref);
  const hasTwin = hasOpenPull(repo, pull.head, pull.base.ref);
  if (pull.merge || hasTwin || !head || !base || !repo.git.isAncestor(pull.head.sha, head)) {
    throw new ApiError(
      422,
      "state cannot be changed. The pull request is merged or has a successor, or its branch was deleted or force-pushed.",
    );
  }
  pull.head.sha = head;
  pull.base.sha = base;
  repo.git.setRef(`refs/pull/${pull.number}/head`, head);
}
