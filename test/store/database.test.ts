import { sql } from "kysely";
import { describe, expect, it } from "vitest";
import { UserError } from "../../src/model/user-error.js";
import { pruneDeliveries, recordDeliveries } from "../../src/store/deliveries.js";
import { groupCommits } from "../../src/store/group-commits.js";
import { withLock } from "../../src/store/locks.js";
import { claimPeriod } from "../../src/store/periods.js";
import type { Db } from "../../src/store/tables.js";
import { json } from "../../src/store/values.js";
import { createTestDatabase, openTestDatabase } from "../support/database.js";

async function storedIds(db: Db) {
  const rows = await db.selectFrom("deliveries").select("id").orderBy("id").execute();
  return rows.map((row) => row.id);
}

describe("openDatabase", () => {
  it("migrates once when several start together", async () => {
    const { url } = await createTestDatabase({ empty: true });
    const opened = await Promise.all([1, 2, 3].map(() => openTestDatabase(url)));
    expect(await Promise.all(opened.map(({ db }) => storedIds(db)))).toEqual([[], [], []]);
  });

  it("refuses a database that a newer release wrote", async () => {
    const { db, url } = await openTestDatabase();
    await sql`insert into proofgate_migrations values ('999-future', now())`.execute(db);
    await expect(openTestDatabase(url)).rejects.toThrow(/newer release.*999-future.*Upgrade/);
  });

  it("names the cause when it cannot connect, and not the password", async () => {
    const url = new URL((await createTestDatabase()).url);
    url.pathname = "/absent";
    url.password = "hidden-word";
    const error = await openTestDatabase(url.href).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(UserError);
    expect(error.message).toMatch(/"absent" does not exist.*DATABASE_URL/);
    expect(error.message).not.toContain("hidden-word");
  });

  it("gives back numbers, ISO times and awkward JSON as they went in", async () => {
    const { db } = await openTestDatabase();
    const value = ["nul \0", "half \ud83d", { "\udc00": "'; --" }];
    const { rows } = await sql`
      select ${2 ** 40}::bigint as big, '2026-01-02 05:00+02'::timestamptz as at, ${json(value)} as value
    `.execute(db);
    expect(rows).toEqual([{ big: 2 ** 40, at: "2026-01-02T03:00:00.000Z", value }]);
  });
});

describe("withLock", () => {
  it("admits one at a time across pools, with more waiters than connections", async () => {
    const first = await openTestDatabase();
    const second = await openTestDatabase(first.url);
    const count = async (db: Db) => recordDeliveries(db, [`n${(await storedIds(db)).length}`]);
    const callers = Array.from({ length: 30 }, (_, index) => (index % 2 ? first : second).db);
    await Promise.all(callers.map((db) => withLock(db, "count", () => count(db))));
    expect(await storedIds(first.db)).toHaveLength(30);
  });

  it("lets go after a failure, and at the end of a transaction", async () => {
    const { db, url } = await openTestDatabase();
    const other = await openTestDatabase(url);
    await expect(withLock(db, "key", () => Promise.reject(new Error("no")))).rejects.toThrow("no");
    await db.transaction().execute((tx) => withLock(tx, "key", async () => null));
    expect(await withLock(other.db, "key", async () => "entered")).toBe("entered");
  });
});

describe("claimPeriod", () => {
  it("gives each period to one caller, and outlives a clock that jumped", async () => {
    const { db } = await openTestDatabase();
    const claim = (time: string) => claimPeriod(db, "sweep", `2026-01-01T${time}Z`, 60_000);
    const rivals = await Promise.all([claim("10:00:00"), claim("10:00:00"), claim("10:00:01")]);
    expect(rivals.filter(Boolean)).toHaveLength(1);
    expect(await claim("10:00:59")).toBe(false);
    expect(await claim("10:01:01")).toBe(true);
    expect(await claim("02:00:00")).toBe(true);
  });
});

describe("deliveries", () => {
  it("gives only new ids, and forgets only old ones", async () => {
    const { db } = await openTestDatabase();
    expect(await recordDeliveries(db, [])).toEqual([]);
    expect(await recordDeliveries(db, ["b", "a", "b"])).toEqual(["a", "b"]);
    expect(await recordDeliveries(db, ["b", "c"])).toEqual(["c"]);
    await sql`update deliveries set received_at = now() - case id
      when 'a' then interval '9 days' else interval '7 days' end`.execute(db);
    await pruneDeliveries(db);
    expect(await storedIds(db)).toEqual(["b", "c"]);
  });
});

describe("groupCommits", () => {
  it("shares a commit among items that wait together", async () => {
    const { db } = await openTestDatabase();
    const groups: string[][] = [];
    const store = groupCommits<string>(db, (tx, ids) => {
      groups.push(ids);
      return recordDeliveries(tx, ids);
    });
    await Promise.all(["a", "b", "c", "d"].map(store));
    expect(groups).toEqual([["a"], ["b", "c", "d"]]);
    expect(await storedIds(db)).toEqual(["a", "b", "c", "d"]);
  });

  it("fails a bad item alone", async () => {
    const { db } = await openTestDatabase();
    const store = groupCommits<string>(db, recordDeliveries);
    const results = await Promise.allSettled(["a", "b", "\0", "c"].map(store));
    expect(results.map(({ status }) => status === "fulfilled")).toEqual([true, true, false, true]);
    expect(await storedIds(db)).toEqual(["a", "b", "c"]);
  });

  it("rejects when the database does not answer", async () => {
    const { db } = await openTestDatabase();
    const store = groupCommits<string>(db, recordDeliveries, 100);
    await db.transaction().execute(async (tx) => {
      await sql`lock table deliveries`.execute(tx);
      await expect(store("a")).rejects.toThrow("did not answer");
    });
  });
});
