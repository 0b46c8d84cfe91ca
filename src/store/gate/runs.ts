import type { Insertable, Selectable } from "kysely";
import { z } from "zod";
import { digestOf } from "../../model/digest.js";
import { type FailureClass, failureClassSchema } from "../../model/failure.js";
import { type Manifest, manifestSchema } from "../../model/manifest.js";
import { type Plan, planSchema } from "../../model/plan.js";
import type { Db, Tables } from "../tables.js";
import { json } from "../values.js";

type Row = Selectable<Tables["runs"]>;

export interface StoredRun extends Row {
  plan: Plan;
  /** Of the plan as it was frozen, before any later release's defaults are filled in. */
  plan_digest: string;
  retried_after: Record<string, FailureClass> | null;
}

const causesSchema = z.record(z.string(), failureClassSchema).nullable();

export function toRun(row: Row): StoredRun {
  return {
    ...row,
    plan: planSchema.parse(row.plan),
    plan_digest: digestOf(row.plan),
    retried_after: causesSchema.parse(row.retried_after),
  };
}

export async function keepRun(
  db: Db,
  run: Omit<Insertable<Tables["runs"]>, "state"> & { plan: Plan },
): Promise<void> {
  await db
    .insertInto("runs")
    .values({
      ...run,
      plan: json(run.plan),
      retried_after: json(run.retried_after ?? null),
      state: "planned",
    })
    .execute();
}

export async function findRun(
  db: Db,
  repositoryId: number,
  runId: string,
): Promise<StoredRun | null> {
  const row = await db
    .selectFrom("runs")
    .selectAll()
    .where("repository_id", "=", repositoryId)
    .where("run_id", "=", runId)
    .executeTakeFirst();
  return row ? toRun(row) : null;
}

/** Oldest first. With no subject, those of the whole repository. */
export async function unfinishedRuns(
  db: Db,
  repositoryId: number,
  subject?: string,
): Promise<StoredRun[]> {
  const rows = await db
    .selectFrom("runs")
    .selectAll()
    .where("repository_id", "=", repositoryId)
    .where("state", "<>", "finished")
    .$if(subject !== undefined, (runs) => runs.where("subject", "=", subject ?? ""))
    .orderBy("sequence")
    .execute();
  return rows.map(toRun);
}

/** The workflow runs that carry out an operator's run, oldest first. */
export async function runsOf(db: Db, opRunId: string): Promise<StoredRun[]> {
  const rows = await db
    .selectFrom("runs")
    .selectAll()
    .where("op_run_id", "=", opRunId)
    .orderBy("sequence")
    .execute();
  return rows.map(toRun);
}

type RunChanges = Partial<
  Pick<Row, "state" | "sent_at" | "workflow_run_id" | "url" | "attempt" | "collected_attempt">
>;

export async function updateRun(db: Db, runId: string, changes: RunChanges): Promise<void> {
  await db.updateTable("runs").set(changes).where("run_id", "=", runId).execute();
}

/** Whether a later run took its place in its concurrency group, which cancels it. */
export async function wasDisplaced(db: Db, run: StoredRun): Promise<boolean> {
  const later = await db
    .selectFrom("runs")
    .select("run_id")
    .where("repository_id", "=", run.repository_id)
    .where("subject", "=", run.subject)
    .where("sequence", ">", run.sequence)
    .where("concurrency_group", "=", run.concurrency_group)
    .where("commit", "<>", run.commit)
    .limit(1)
    .executeTakeFirst();
  return later !== undefined;
}

export async function keepManifest(db: Db, manifest: Manifest): Promise<void> {
  const { run_id, attempt } = manifest.predicate;
  await db
    .insertInto("manifests")
    .values({ run_id, attempt, manifest: json(manifest) })
    .execute();
}

export async function findManifest(
  db: Db,
  { run_id, attempt }: Pick<Row, "run_id" | "attempt">,
): Promise<Manifest | null> {
  const row = await db
    .selectFrom("manifests")
    .select("manifest")
    .where((manifest) => manifest.and({ run_id, attempt }))
    .executeTakeFirst();
  return row ? manifestSchema.parse(row.manifest) : null;
}

/** The runs that a workflow run may be. Its webhook can beat the reply that tells its id. */
export async function runsBehind(
  db: Db,
  repositoryId: number,
  workflowRunId: number,
  namedRunId: string | null,
): Promise<string[]> {
  const runs = db.selectFrom("runs").select("run_id").where("repository_id", "=", repositoryId);
  const known = await runs
    .where((run) =>
      run.or([run("workflow_run_id", "=", workflowRunId), run("run_id", "=", namedRunId)]),
    )
    .execute();
  const found = known.length > 0 ? known : await runs.where("state", "=", "sending").execute();
  return found.map(({ run_id }) => run_id);
}
