import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { replayLedger } from "../../src/app/ledger/inspect.js";
import { linesOf, readBytes } from "../../src/cli/lines.js";
import { parseConfig } from "../../src/model/config/parse.js";
import { manifestSchema } from "../../src/model/manifest.js";
import { restoreStore } from "../../src/store/backup/restore.js";
import { lastValidConfig } from "../../src/store/gate/repositories.js";
import { visibleRepositories } from "../../src/store/tokens/visible.js";
import { openTestDatabase } from "../support/database.js";
import { exportedLines } from "../support/ledger.js";

/** Each release adds a folder with `npm run fixture`. None is ever edited or removed. */
const RELEASES = "test/fixtures/releases";

it("this release has a fixture", () => {
  expect(readdirSync(RELEASES)).toContain(JSON.parse(readFileSync("package.json", "utf8")).version);
});

describe.each(readdirSync(RELEASES))("what release %s stored", (release) => {
  const read = (name: string) => readFileSync(join(RELEASES, release, name), "utf8");
  const lines = (name: string) => linesOf(readBytes(join(RELEASES, release, name)));

  it("restores, with its whole ledger and its configuration", async () => {
    const { db } = await openTestDatabase();

    expect(await restoreStore(db, lines("backup.jsonl"))).toMatchObject({ skipped_tables: [] });

    const repositories = await visibleRepositories(db, { repository_ids: null });
    expect(await replayLedger(await exportedLines(db, repositories))).toEqual(
      await replayLedger(lines("ledger.jsonl")),
    );
    expect((await lastValidConfig(db, repositories[0].id))?.projects).not.toEqual([]);
  });

  it("verifies, and replays unless the verifier has changed since", async () => {
    const { decisions, mismatches } = await replayLedger(lines("ledger.jsonl"));

    expect(decisions).toBeGreaterThan(0);
    // Even another verifier must be able to read the recorded facts.
    const isExcused = ({ problem, message }: (typeof mismatches)[number]) =>
      problem === "verifier_changed" && message.startsWith("It records");
    expect(mismatches.filter((each) => !isExcused(each))).toEqual([]);
  });

  it("parses as a manifest and a configuration", () => {
    expect(manifestSchema.safeParse(JSON.parse(read("manifest.json"))).error).toBeUndefined();
    expect(parseConfig(read("proofgate.yml"), { file: "proofgate.yml" }).errors).toEqual([]);
  });
});
