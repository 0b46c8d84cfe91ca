import type { SelectQueryBuilder } from "kysely";
import { type Attempt, attemptSchema } from "../../model/agent/attempt.js";
import type { ThreadId } from "../gate/threads.js";
import type { Db, Tables } from "../tables.js";
import { json } from "../values.js";

type Query = SelectQueryBuilder<Tables, "attempts", { record: unknown; url: string | null }>;

function attemptsIn(db: Db, repositoryId: number): Query {
  return db
    .selectFrom("attempts")
    .select("record")
    .select(({ selectFrom }) =>
      selectFrom("runs").select("url").whereRef("runs.run_id", "=", "attempts.run_id").as("url"),
    )
    .where("repository_id", "=", repositoryId);
}

/** A run's address is known from its dispatch on, long before its attempt's record is next written. */
async function oldestFirst(query: Query): Promise<Attempt[]> {
  const rows = await query.orderBy("started_at").orderBy("number").execute();
  return rows.map(({ record, url }) => {
    const attempt = attemptSchema.parse(record);
    return { ...attempt, run_url: attempt.run_url ?? url };
  });
}

/** Adds an attempt, or replaces the one of its id. */
export async function keepAttempt(db: Db, repositoryId: number, attempt: Attempt): Promise<void> {
  const { attempt_id, unit_number, number, started_at, ended_at, commit, pull_number } = attempt;
  const changing = {
    ended_at,
    branch: commit?.branch ?? null,
    commit: commit?.sha ?? null,
    pull_number,
    record: json(attempt),
  };
  await db
    .insertInto("attempts")
    .values({
      attempt_id,
      run_id: attempt.run_id,
      repository_id: repositoryId,
      unit_number,
      number,
      started_at,
      ...changing,
    })
    .onConflict((conflict) => conflict.column("attempt_id").doUpdateSet(changing))
    .execute();
}

export async function findAttempt(
  db: Db,
  repositoryId: number,
  attemptId: string,
): Promise<Attempt | null> {
  const [attempt] = await oldestFirst(
    attemptsIn(db, repositoryId).where("attempt_id", "=", attemptId),
  );
  return attempt ?? null;
}

/** A unit's attempts of every operator, in order. */
export function attemptsOn(db: Db, unit: ThreadId): Promise<Attempt[]> {
  const query = attemptsIn(db, unit.repository_id).where("unit_number", "=", unit.number);
  return oldestFirst(query.orderBy("number"));
}

/** Those that began at `since` or later, oldest first. */
export function attemptsSince(db: Db, repositoryId: number, since: string): Promise<Attempt[]> {
  return oldestFirst(attemptsIn(db, repositoryId).where("started_at", ">=", since));
}

/** The unit whose agent's work is on this branch of the repository, or is this commit. */
export async function unitBehind(
  db: Db,
  repositoryId: number,
  { branch, head }: { branch: string | null; head: string },
): Promise<number | null> {
  const row = await db
    .selectFrom("attempts")
    .select("unit_number")
    .where("repository_id", "=", repositoryId)
    .where((attempt) => attempt.or([attempt("branch", "=", branch), attempt("commit", "=", head)]))
    .limit(1)
    .executeTakeFirst();
  return row?.unit_number ?? null;
}

/** The units for which an agent's pull request is open. */
export async function unitsWithAgentPull(db: Db, repositoryId: number): Promise<number[]> {
  const rows = await db
    .selectFrom("attempts")
    .innerJoin("pulls", (join) =>
      join
        .onRef("pulls.repository_id", "=", "attempts.repository_id")
        .onRef("pulls.number", "=", "attempts.pull_number"),
    )
    .select("unit_number")
    .distinct()
    .where("attempts.repository_id", "=", repositoryId)
    .where("pulls.state", "=", "open")
    .where("attempts.branch", "is not", null)
    .execute();
  return rows.map(({ unit_number }) => unit_number);
}
