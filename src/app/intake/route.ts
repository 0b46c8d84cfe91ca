import { withoutRemarks } from "../../markdown/records/remarks.js";
import { readSheet } from "../../markdown/weekly/boxes.js";
import { AGENT_LABEL, implementing } from "../../model/agent/attempt.js";
import type { GitHubEvent, Happening } from "../../model/event.js";
import { hasLabel } from "../../model/issue.js";
import { runIdOf } from "../../model/plan.js";
import { repositorySubject, type Subject, subjectIn } from "../../model/subject.js";
import { attemptsOn } from "../../store/agent/attempts.js";
import { touchFrontierIssue } from "../../store/frontier/issue.js";
import { forgetFacts } from "../../store/gate/cached-facts.js";
import { notePosts } from "../../store/gate/commands.js";
import { groupsOf, noteGroups } from "../../store/gate/merge-groups.js";
import { openPulls } from "../../store/gate/pulls.js";
import { findRepository } from "../../store/gate/repositories.js";
import { runsBehind } from "../../store/gate/runs.js";
import { findThread } from "../../store/gate/threads.js";
import { touchOwnIssues } from "../../store/own-issues.js";
import type { Db } from "../../store/tables.js";
import { keepEdit } from "../../store/weekly/edits.js";
import { ACCESS_FACTS } from "../access.js";
import { agentsAtRiskOfConflict } from "../agent/wake.js";
import { subjectsLinkedTo } from "../links.js";
import { recordSubjects } from "../records/wake.js";
import { isAboutPerson } from "../records/withheld.js";
import type { Notes } from "./notes.js";
import { changesGate, getsCard, holdsCommand } from "./relevance.js";

type RepositoryEvent = Extract<GitHubEvent, { scope: "repository" }>;
type Of<Kind extends Happening["kind"]> = Extract<Happening, { kind: Kind }>;

/** An event, with the transaction and the notes of the group that it is being stored in. */
interface Arrival extends RepositoryEvent {
  tx: Db;
  notes: Notes;
}

/** Keeps what only a webhook tells, and gives the subjects that may have changed. Calls no API. */
export async function route(tx: Db, event: RepositoryEvent, notes: Notes): Promise<Subject[]> {
  const arrival = { ...event, tx, notes };
  const { repository, happening } = event;
  switch (happening.kind) {
    case "pull":
      return routePull(arrival, happening);
    case "comment":
      return routeComment(arrival, happening);
    case "issue":
      return routeIssue(arrival, happening);
    case "relation":
      return [
        ...happening.numbers.map((number) => subjectIn(repository, "issue", number)),
        ...(await subjectsLinkedTo(tx, repository, happening.numbers)),
      ];
    case "push":
      return routePush(arrival, happening);
    case "run": {
      const runIds = await runsBehind(tx, repository.id, happening.id, runIdOf(happening.name));
      return runIds.map((runId) => subjectIn(repository, "run", runId));
    }
    case "check":
      return routeCheck(arrival, happening);
    case "recheck":
      return subjectsAt(arrival, happening);
    case "group": {
      const { head, base_ref } = happening;
      await noteGroups(tx, [{ repository_id: repository.id, head, base_ref }]);
      return [subjectIn(repository, "group", head)];
    }
    case "access":
      await forgetFacts(tx, repository.id, ACCESS_FACTS);
      return pullSubjects(arrival, await openPulls(tx, repository.id));
    case "repository":
      return [repositorySubject(repository)];
  }
}

async function routePull(
  arrival: Arrival,
  { action, number, push }: Of<"pull">,
): Promise<Subject[]> {
  const { tx, repository, notes } = arrival;
  if (push !== null) {
    notes.pushes.push({ repository_id: repository.id, ref: `refs/pull/${number}/head`, push });
  }
  addActivity(arrival, number);
  const own = changesGate(action) ? [subjectIn(repository, "pull", number)] : [];
  const endsOrResumes = action === "closed" || action === "reopened";
  return endsOrResumes ? [...own, ...(await subjectsLinkedTo(tx, repository, [number]))] : own;
}

async function routeComment(arrival: Arrival, comment: Of<"comment">): Promise<Subject[]> {
  const { tx, repository, sender } = arrival;
  const { action, number, on, post } = comment;
  const thread = { repository_id: repository.id, number };
  const subject = subjectIn(repository, on, number);

  if (action === "created" && holdsCommand(post.body)) {
    const isWithheld = on === "issue" && (await isAboutPerson({ db: tx, repository }, comment));
    const body = isWithheld ? withoutRemarks(post.body) : post.body;
    await notePosts(tx, [{ ...thread, post: { ...post, body } }]);
    addActivity(arrival, number);
    return [subject];
  }
  if (action !== "created") {
    const isByAnother = sender?.id !== post.author?.id;
    const spoiltOurs = isByAnother && (await findThread(tx, thread))?.comment_id === post.id;
    if (spoiltOurs || holdsCommand(post.body) || holdsCommand(comment.previous_body)) {
      return [subject];
    }
  }
  if (on === "pull") {
    addActivity(arrival, number);
    return [];
  }
  return (await mayAnswerAgent(arrival, comment)) ? [subject] : [];
}

/** Any person's comment may be the answer to an agent's question. */
async function mayAnswerAgent(
  { tx, repository, sender }: Arrival,
  comment: Of<"comment">,
): Promise<boolean> {
  const { action, labels, number } = comment;
  if (action !== "created" || sender?.is_bot !== false || !hasLabel(labels, AGENT_LABEL)) {
    return false;
  }
  const attempts = await attemptsOn(tx, { repository_id: repository.id, number });
  return implementing(attempts).at(-1)?.outcome === "question";
}

async function routeIssue(arrival: Arrival, issue: Of<"issue">): Promise<Subject[]> {
  const { tx, repository, sender } = arrival;
  // The App's own edits come back as events, with the issue's author as their sender.
  const mayDisturb = issue.author?.is_bot === true && sender?.id !== issue.author.id;
  const owners = mayDisturb ? await touchOwnIssues(tx, repository, [issue.number]) : [];
  if (issue.edit !== null && owners.some(({ kind }) => kind === "weekly")) {
    const { at, before, after } = issue.edit;
    const edit = { editor: sender, at, before: readSheet(before), after: readSheet(after) };
    await keepEdit(tx, { repository_id: repository.id, number: issue.number }, edit);
  }
  if (issue.action === "unpinned") {
    // Any issue that is unpinned frees a pin for the frontier's.
    await touchFrontierIssue(tx, repository.id);
    return [subjectIn(repository, "frontier", "")];
  }
  const labels = issue.label === null ? issue.labels : [...issue.labels, issue.label];
  const own = getsCard(labels) ? [subjectIn(repository, "issue", issue.number)] : [];
  const records = await recordSubjects(tx, repository, [{ number: issue.number, labels }]);
  return [
    ...owners,
    ...own,
    ...records,
    ...(await subjectsLinkedTo(tx, repository, [issue.number])),
  ];
}

async function routePush(arrival: Arrival, happening: Of<"push">): Promise<Subject[]> {
  const { tx, repository, notes } = arrival;
  const { ref, push, default_branch } = happening;
  const branch = ref.slice("refs/heads/".length);
  if (branch === default_branch) {
    return [repositorySubject(repository), ...(await agentsAtRiskOfConflict(tx, repository))];
  }
  if (push !== null) {
    notes.pushes.push({ repository_id: repository.id, ref, push });
  }
  return pullSubjects(arrival, await openPulls(tx, repository.id, { base_ref: branch }));
}

async function routeCheck(arrival: Arrival, check: Of<"check">): Promise<Subject[]> {
  const { tx, repository } = arrival;
  const stored = await findRepository(tx, repository.id);
  const watched = stored?.watched_checks ?? [];
  const isNamed = watched.includes(check.name);
  const onTip = isNamed && check.head === stored?.tip ? [repositorySubject(repository)] : [];
  return isNamed || watched.includes("*") ? [...onTip, ...(await subjectsAt(arrival, check))] : [];
}

/** A check on a fork's commit names no pull request, so the store is asked too. */
async function subjectsAt(arrival: Arrival, at: Of<"check" | "recheck">): Promise<Subject[]> {
  const { tx, repository } = arrival;
  const known = await openPulls(tx, repository.id, { head: at.head });
  const groups = (await groupsOf(tx, repository.id)).filter(({ head }) => head === at.head);
  return [
    ...pullSubjects(arrival, [...known, ...at.pulls.map((number) => ({ number }))]),
    ...groups.map(({ head }) => subjectIn(repository, "group", head)),
  ];
}

function addActivity({ repository, sender, notes }: Arrival, number: number): void {
  if (sender?.is_bot === false) {
    notes.activity.push({ repository, number });
  }
}

function pullSubjects({ repository }: Arrival, pulls: readonly { number: number }[]): Subject[] {
  return pulls.map(({ number }) => subjectIn(repository, "pull", number));
}
