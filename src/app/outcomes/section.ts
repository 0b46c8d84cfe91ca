import { aimsLine, outcomeCard } from "../../markdown/outcomes/card.js";
import { subjectIn } from "../../model/subject.js";
import type { Unit } from "../../model/unit.js";
import { daysBefore } from "../../rules/weekly/calendar.js";
import { awaitOutcomes, forgetOutcomes } from "../../store/outcomes/outcomes.js";
import { enqueue } from "../../store/queue/enqueue.js";
import { inTransaction } from "../../store/transaction.js";
import type { IssueContext } from "../issue/context.js";
import type { Scope } from "../scope.js";
import { unitOutcomes } from "./read.js";

/** Starts a done unit's windows, and gives Markdown for its card: null when it names no objective. */
export async function outcomeSection(
  scope: Scope,
  context: IssueContext,
  unit: Unit,
): Promise<string | null> {
  const { db, repository } = scope;
  const { state, state_reason } = context.issue;
  const isDone = state === "closed" && (state_reason ?? "completed") === "completed";
  const [known] = await unitOutcomes(db, repository.id, { unit: unit.number });
  // A final score stands. Short of that, a reopened unit starts its windows anew when it is done.
  if (known !== undefined && (isDone || known.score !== null)) {
    return outcomeCard(known);
  }
  if (known !== undefined) {
    await forgetOutcomes(db, { repository_id: repository.id, unit: unit.number });
  }
  if (isDone) {
    return startWindows(scope, context, unit);
  }
  return unit.open && unit.objectives !== undefined ? aimsLine(unit.objectives) : null;
}

/** Each objective is kept as it is defined now, so that no later edit can choose the result. */
async function startWindows(
  scope: Scope,
  { issue, config }: IssueContext,
  unit: Unit,
): Promise<string | null> {
  const { db, repository } = scope;
  const project = config?.projects.find(({ project_id }) => project_id === unit.project_id);
  const objectives = project?.objectives.filter(({ id }) => unit.objectives?.includes(id)) ?? [];
  if (project === undefined || objectives.length === 0) {
    return null;
  }
  const doneAt = issue.closed_at ?? scope.now();
  const windows = objectives.map((objective) => ({
    objective,
    due_at: daysBefore(doneAt, -objective.window_days),
  }));
  const of = { repository_id: repository.id, unit: unit.number, project_id: project.project_id };
  await inTransaction(db, async (tx) => {
    await awaitOutcomes(tx, { ...of, opened_at: issue.created_at }, windows);
    await enqueue(tx, [subjectIn(repository, "outcome", unit.number)]);
  });
  const [started] = await unitOutcomes(db, repository.id, { unit: unit.number });
  return started === undefined ? null : outcomeCard(started);
}
