import { sql } from "kysely";
import { z } from "zod";
import { type FrontierUnit, frontierUnitSchema } from "../../model/frontier.js";
import { type Decision, decisionSchema } from "../../model/gate/decision.js";
import { type OpRun, opRunSchema } from "../../model/op-run.js";
import type { Db } from "../tables.js";

/** A project's done and archived units, newest first. */
export async function closedUnits(
  db: Db,
  repositoryId: number,
  projectId: string,
  limit: number,
): Promise<FrontierUnit[]> {
  const rows = await db
    .selectFrom("units")
    .select("unit")
    .where("repository_id", "=", repositoryId)
    .where("project_id", "=", projectId)
    .where("state", "in", ["done", "archived"])
    .orderBy("number", "desc")
    .limit(limit)
    .execute();
  return rows.map(({ unit }) => frontierUnitSchema.parse(unit));
}

/** Newest first. */
export async function unitOpRuns(
  db: Db,
  repositoryId: number,
  unitNumber: number,
  limit: number,
): Promise<OpRun[]> {
  const rows = await db
    .selectFrom("op_runs")
    .select("record")
    .where("repository_id", "=", repositoryId)
    .where("unit_number", "=", unitNumber)
    .orderBy("started_at", "desc")
    .limit(limit)
    .execute();
  return rows.map(({ record }) => opRunSchema.parse(record));
}

export interface JudgedPull extends Pick<Decision, "verdict" | "reasons"> {
  number: number;
  title: string;
  /** Of its present decision, in the ledger. */
  sequence: number;
}

const judgedSchema = z.object({
  decision: decisionSchema.pick({ verdict: true, reasons: true }),
  entry: z.object({ sequence: z.number() }),
});

/** The open pull requests that have a decision, newest first. */
export async function judgedPulls(
  db: Db,
  repositoryId: number,
  limit: number,
): Promise<JudgedPull[]> {
  const { rows } = await sql<{ number: number; title: string }>`
    select number, title, decision, entry from pulls, lateral (
      select decision, entry from decisions
      where repository_id = ${repositoryId} and subject = 'pull:' || number limit 1
    ) as judged
    where repository_id = ${repositoryId} and state = 'open'
    order by number desc limit ${limit}`.execute(db);
  return rows.flatMap(({ number, title, ...stored }) => {
    const judged = judgedSchema.safeParse(stored).data;
    return judged ? [{ number, title, ...judged.decision, ...judged.entry }] : [];
  });
}
