import { sql } from "kysely";
import { expect, test } from "vitest";
import { newestRunIn } from "../../../src/store/outcomes/readings.js";
import { openTestDatabase } from "../../support/database.js";

const day = (number: number) => `2026-03-0${number}T00:00:00.000Z`;

test("a run counts from when it was planned, and reused evidence from when its commit landed", async () => {
  const { db } = await openTestDatabase();
  // The second run was a pull request's. The branch took it on day 4, and was forced back on day 6.
  for (const [run, planned, landed, reused_from] of [
    ["first", day(1), day(6), null],
    ["second", day(2), day(4), "head"],
  ]) {
    await sql`
      with run as (
        insert into runs (run_id, repository_id, subject, commit, branch, concurrency_group, plan, state, created_at)
        values (${run}, 1, '', '', '', '', '{}', 'finished', ${planned})
      ), landing as (
        insert into landings values (1, ${run}, ${run}, ${landed}, null, '', '', null, 'pushed')
      )
      insert into evidence (repository_id, subject, run_id, attempt, endpoint_id, key, definition_digest, commit, reused_from, state)
      values (1, 'repository', ${run}, 1, 'bench', '', '', ${run}, ${reused_from}, 'reported')`.execute(
      db,
    );
  }
  const of = { repository_id: 1, subject: "repository", endpoint_id: "bench" };
  const runIn = async (from: string | null, to: string) =>
    (await newestRunIn(db, of, { from, to }))?.run_id;

  expect(await runIn(null, day(4))).toBe("first");
  expect(await runIn(day(4), day(8))).toBe("second");
  expect(await runIn(day(5), day(8))).toBeUndefined();
});
