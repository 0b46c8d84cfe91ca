import { strict as assert } from "node:assert";
import { sql } from "kysely";
import { previewAnalysis } from "../src/app/proposals/analyse.js";
import { FAMILIES } from "../src/model/proposals/family.js";
import type { Db } from "../src/store/tables.js";
import { figure, inTurns, type Measurement, scaled } from "./harness.js";
import { countRows, withDatabase } from "./support/database.js";
import { seedMonths } from "./support/months.js";

const NOW = "2026-12-21T07:00:00.000Z";
const MERGES_A_DAY = scaled(5);
const ROUNDS = 15;

interface Seeded {
  analyse(): Promise<void>;
  results: number;
}

/** The larger history is as long and ten times as dense, so that every window holds ten times as much. */
export function measure(): Promise<Measurement[]> {
  return withDatabase((small) =>
    withDatabase(async (large) => {
      const once = await seeded(small.db, MERGES_A_DAY);
      const tenfold = await seeded(large.db, 10 * MERGES_A_DAY);
      const { workMs, baselineMs } = await inTurns(ROUNDS, tenfold.analyse, once.analyse);
      return [
        {
          work: "The analysis for proposals, with ten times the history",
          value: workMs / baselineMs,
          unit: "×",
          target: { atMost: 12 },
          beside: `${figure(workMs)} ms for ${figure(tenfold.results)} results; ${figure(baselineMs)} ms for ${figure(once.results)}`,
        },
      ];
    }),
  );
}

async function seeded(db: Db, mergesADay: number): Promise<Seeded> {
  const named = { id: 1, installation_id: 1, full_name: "example/shop", private: true };
  const months = { ...named, now: NOW, mergesADay, planted: true };
  const { repository, config } = await seedMonths(db, months);
  await sql`analyze`.execute(db);
  return {
    results: await countRows(db, "evidence"),
    async analyse() {
      const { proposals, held } = await previewAnalysis({ db, repository, now: () => NOW }, config);
      const found = [...proposals, ...held].map(({ family }) => family);
      assert.deepEqual(found.toSorted(), FAMILIES.toSorted());
    },
  };
}
