import { type Subject, subjectIn } from "../../model/subject.js";
import { linksFrom } from "../../store/gate/links.js";
import { groupsOf } from "../../store/gate/merge-groups.js";
import { openPulls } from "../../store/gate/pulls.js";
import { subjectsLinkedTo, unitSubjects } from "../links.js";
import { type Scope, threadIn } from "../scope.js";

/** Those that show or rest on a pull request: its units, its stack, its merge groups and its twins. */
export async function neighboursOf(
  scope: Scope,
  { number, head }: { number: number; head: string },
): Promise<Subject[]> {
  const { db, repository } = scope;
  const groups = await groupsOf(db, repository.id);
  const twins = await openPulls(db, repository.id, { head });
  return [
    ...unitSubjects(scope, await linksFrom(db, threadIn(scope, number))),
    ...(await subjectsLinkedTo(db, repository, [number])),
    ...groups
      .filter(({ members }) => members.includes(number))
      .map((group) => subjectIn(repository, "group", group.head)),
    ...twins
      .filter((twin) => twin.number !== number)
      .map((twin) => subjectIn(repository, "pull", twin.number)),
  ];
}
