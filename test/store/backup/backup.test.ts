import { sql } from "kysely";
import { beforeAll, describe, expect, it, vi } from "vitest";
import { createToken } from "../../../src/app/tokens/manage.js";
import { sha256 } from "../../../src/model/digest.js";
import { dumpStore } from "../../../src/store/backup/dump.js";
import { restoreStore } from "../../../src/store/backup/restore.js";
import { type Db, openDatabase } from "../../../src/store/database.js";
import { appendEntry } from "../../../src/store/ledger.js";
import { enqueue } from "../../../src/store/queue/enqueue.js";
import { startWorker } from "../../../src/store/queue/worker.js";
import { createTestDatabase, openTestDatabase, silentLog } from "../../support/database.js";
import { collectLines, decisionEntry, installRepositories } from "../../support/ledger.js";

const NOW = "2026-01-01T00:00:00.000Z";
const dump = (db: Db) => collectLines(dumpStore(db, NOW));
const pull = (id: string) => ({ kind: "pull" as const, id, installation_id: 7, repository_id: 1 });
const sealed = (lines: string[]) => [
  ...lines,
  JSON.stringify({ sha256: sha256(`${lines.join("\n")}\n`) }),
];

let source: Db;
let backup: string[];

beforeAll(async () => {
  const { url: databaseUrl } = await createTestDatabase();
  const database = await openDatabase({ databaseUrl, dataDir: "", log: silentLog });
  source = database.db;
  await installRepositories(source);
  await appendEntry(source, decisionEntry());
  await createToken(source, { name: "ci", role: "read", repositories: ["example/wiki"] }, NOW);
  const awkward = JSON.stringify({ text: "é😀\0\ud800\n'\"\\" });
  await sql`
    insert into pushes (repository_id, ref, push)
    select 1, 'NULL', ${awkward}::json from generate_series(1, 250)`.execute(source);
  await sql`update repositories set watched_checks = ${["a,b", 'c"{}', ""]}`.execute(source);
  backup = await dump(source);
  return () => database.close();
});

describe("restore", () => {
  it("gives back every value and sequence, and a ledger that is still append-only", async () => {
    const { db } = await openTestDatabase();

    expect(await restoreStore(db, backup)).toMatchObject({ taken_at: NOW, skipped_tables: [] });

    expect(await dump(db)).toEqual(backup);
    const next = await sql`select nextval('pushes_id_seq') as id`.execute(db);
    expect(next.rows).toEqual([{ id: 251 }]);
    await expect(db.deleteFrom("ledger_entries").execute()).rejects.toThrow("append-only");
    await expect(restoreStore(db, backup)).rejects.toThrow("not empty");
  });

  it("leaves the store empty after a damaged backup", async () => {
    const { db } = await openTestDatabase();
    const empty = await dump(db);
    const replaced = (from: string, to: string) => backup.map((line) => line.replace(from, to));
    const cases: [string[], string][] = [
      [backup.slice(0, -1), "cut off"],
      [[...backup.slice(0, 40), backup[40].slice(0, 9)], "line 41 is cut off"],
      [replaced("example/wiki", "example/wikj"), "checksum"],
      [replaced('["250"', '["two"'), "damaged: invalid input"],
      [replaced('"node_id"', '"nodeid"'), "damaged: the columns"],
      [[...backup, "[]"], "after its end"],
      [replaced('"version":1,"migration"', '"version":2,"migration"'), "newer release"],
      [replaced('"migration":"0', '"migration":"9'), "newer release"],
      [[], "not a backup"],
    ];
    for (const [lines, words] of cases) {
      await expect(restoreStore(db, lines), words).rejects.toThrow(words);
    }
    expect(await dump(db)).toEqual(empty);
  });

  it("loads an older backup at its own migration, and names tables that are not its own", async () => {
    const { db } = await openTestDatabase();
    const older = sealed([
      JSON.stringify({ ...JSON.parse(backup[0]), migration: "001-core" }),
      '{"table":"deliveries","columns":["id","received_at"]}',
      '["one","2026-01-01 00:00:00+00"]',
      '{"table":"notes","columns":["text"]}',
      '["mine"]',
    ]);

    expect(await restoreStore(db, older)).toMatchObject({ skipped_tables: ["notes"] });
    expect(await db.selectFrom("deliveries").selectAll().execute()).toEqual([
      { id: "one", received_at: NOW },
    ]);
  });

  it("resumes the jobs that were unfinished, and leaves parked ones parked", async () => {
    const [from, to] = [await openTestDatabase(), await openTestDatabase()];
    await enqueue(from.db, ["1", "2", "3"].map(pull));
    await sql`
      update jobs set state = (array['waiting', 'running', 'parked'])[(subject->>'id')::int]
    `.execute(from.db);
    await restoreStore(to.db, await dump(from.db));

    const handle = vi.fn().mockResolvedValue(undefined);
    const worker = await startWorker(to, {
      concurrency: 1,
      log: silentLog,
      handle,
      onParked: handle,
    });
    const states = () => to.db.selectFrom("jobs").select("state").execute();
    await expect.poll(states, { timeout: 20_000 }).toEqual([{ state: "parked" }]);
    await worker.stop();
    expect(handle.mock.calls.map(([{ id }]) => id).sort()).toEqual(["1", "2"]);
  });
});

describe("backup", () => {
  it("is of one moment, and holds up no write", async () => {
    const pieces = dumpStore(source, NOW);
    const { value: first } = await pieces.next();
    await appendEntry(source, decisionEntry());

    expect([first.trimEnd(), ...(await collectLines(pieces))]).toEqual(backup);
    expect(await dump(source)).not.toEqual(backup);
  });

  it("gives its connection back when its reader leaves", async () => {
    const { db, pool } = await openTestDatabase();
    for await (const _piece of dumpStore(db, NOW)) {
      break;
    }
    expect(pool.idleCount).toBe(pool.totalCount);
  });
});
