import { type Outcome, outcomeSchema } from "../../model/evidence.js";
import type { Db } from "../tables.js";
import { json } from "../values.js";

export async function keepPartOutcome(
  db: Db,
  part: { run_id: string; endpoint_id: string },
  outcome: Outcome,
): Promise<void> {
  await db
    .insertInto("op_run_outcomes")
    .values({ ...part, outcome: json(outcome) })
    .onConflict((conflict) =>
      conflict.columns(["run_id", "endpoint_id"]).doUpdateSet({ outcome: json(outcome) }),
    )
    .execute();
}

/** By endpoint. A first try that was tried again has none. */
export async function partOutcomes(db: Db, runId: string): Promise<Map<string, Outcome>> {
  const rows = await db
    .selectFrom("op_run_outcomes")
    .select(["endpoint_id", "outcome"])
    .where("run_id", "=", runId)
    .execute();
  return new Map(
    rows.map(({ endpoint_id, outcome }) => [endpoint_id, outcomeSchema.parse(outcome)]),
  );
}
