import { sql } from "kysely";
import type { Objective } from "../../model/config/objective.js";
import {
  type ObjectiveOutcome,
  type OutcomeComparison,
  objectiveOutcomeSchema,
} from "../../model/outcomes/outcome.js";
import type { Db } from "../tables.js";
import { json, storableText } from "../values.js";

interface OfUnit {
  repository_id: number;
  unit: number;
}

export interface StoredOutcome extends ObjectiveOutcome {
  unit: number;
  project_id: string;
  /** When the unit was opened. */
  opened_at: string;
}

export async function awaitOutcomes(
  db: Db,
  unit: OfUnit & { project_id: string; opened_at: string },
  windows: readonly { objective: Objective; due_at: string }[],
): Promise<void> {
  const rows = windows.map(({ objective, due_at }) => ({
    ...unit,
    objective_id: objective.id,
    objective: json(objective),
    due_at,
  }));
  await db
    .insertInto("outcomes")
    .values(rows)
    .onConflict((conflict) => conflict.doNothing())
    .execute();
}

export async function forgetOutcomes(db: Db, unit: OfUnit): Promise<void> {
  await db
    .deleteFrom("outcomes")
    .where((row) => row.and({ ...unit }))
    .execute();
}

export async function keepComparison(
  db: Db,
  of: OfUnit & { objective_id: string },
  { comparison, scored_at }: { comparison: OutcomeComparison; scored_at: string },
): Promise<void> {
  await db
    .updateTable("outcomes")
    .set({ comparison: json(comparison), scored_at })
    .where((row) => row.and({ ...of }))
    .execute();
}

export interface OutcomeFilter {
  unit?: number;
  project_id?: string;
  /** Only units whose last objective was scored in this time. */
  scored?: { from: string; to: string };
  /** The most units to give. */
  limit?: number;
}

/** The highest unit number first. */
export async function findOutcomes(
  db: Db,
  repository_id: number,
  { unit, project_id, scored, limit }: OutcomeFilter,
): Promise<StoredOutcome[]> {
  let units = db
    .selectFrom("outcomes")
    .select("unit")
    .where((row) =>
      row.and({ repository_id, unit, project_id: project_id && storableText(project_id) }),
    )
    .groupBy("unit")
    .orderBy("unit", "desc")
    .limit(limit ?? null);
  if (scored !== undefined) {
    units = units.having(sql<boolean>`
      count(scored_at) = count(*) and max(scored_at) >= ${scored.from} and max(scored_at) < ${scored.to}`);
  }
  const rows = await db
    .selectFrom("outcomes")
    .selectAll()
    .where("repository_id", "=", repository_id)
    .where("unit", "in", units)
    .orderBy("unit", "desc")
    .orderBy("objective_id")
    .execute();
  return rows.map((row) => ({
    ...objectiveOutcomeSchema.parse(row),
    unit: row.unit,
    project_id: row.project_id,
    opened_at: row.opened_at,
  }));
}
