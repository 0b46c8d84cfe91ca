import { digestOf } from "../model/digest.js";
import { type Owner, type Subject, subjectIn } from "../model/subject.js";
import { isWork, type Link, linksFrom, linksTo, replaceLinks } from "../store/gate/links.js";
import { enqueue } from "../store/queue/enqueue.js";
import type { Db } from "../store/tables.js";
import { inTransaction } from "../store/transaction.js";
import { type Scope, threadIn } from "./scope.js";

/** The pull requests and units whose verdict rests on any of these issues or pull requests. */
export async function subjectsLinkedTo(
  db: Db,
  repository: Owner,
  numbers: readonly number[],
): Promise<Subject[]> {
  const links = await linksTo(db, repository.id, numbers);
  return links.map((link) => subjectIn(repository, link.source_kind, link.source));
}

/** The numbers that a thread referred to when it was last read, to be read along with it. */
export async function referredNumbers(scope: Scope, number: number): Promise<number[]> {
  const links = await linksFrom(scope.db, threadIn(scope, number));
  return [...new Set(links.filter(({ kind }) => kind !== "stack").map(({ target }) => target))];
}

/** The cards that show a pull request. */
export function unitSubjects(scope: Scope, links: readonly Link[]): Subject[] {
  return links.filter(isWork).map(({ target }) => subjectIn(scope.repository, "issue", target));
}

export async function keepLinks(
  scope: Scope,
  source: { kind: "pull" | "issue"; number: number },
  links: readonly Link[],
): Promise<void> {
  const thread = threadIn(scope, source.number);
  const before = await linksFrom(scope.db, thread);
  if (fingerprint(before) === fingerprint(links)) {
    return;
  }
  await inTransaction(scope.db, async (tx) => {
    await replaceLinks(tx, thread, source.kind, links);
    await enqueue(tx, unitSubjects(scope, [...before, ...links]));
  });
}

function fingerprint(links: readonly Link[]): string {
  return digestOf([...new Set(links.map(({ kind, target }) => `${kind} ${target}`))].sort());
}
