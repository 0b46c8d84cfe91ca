import { sql } from "kysely";
import { describe, expect, it } from "vitest";
import { digestOf } from "../../src/model/digest.js";
import { entryHash, type NewEntry } from "../../src/model/ledger.js";
import { appendEntry, findEntries, groundsOf, ledgerHead } from "../../src/store/ledger.js";
import { openTestDatabase } from "../support/database.js";

function decision(changes: Partial<NewEntry> = {}): NewEntry {
  return {
    repository_id: 1,
    at: "2026-01-01T00:00:00.000Z",
    kind: "decision",
    actor: "app",
    subject: "pull:1",
    input: { head: "abc" },
    policy: { lanes: [] },
    verifier_version: "1",
    verdict: "REJECT",
    reason_codes: ["evidence_missing"],
    missing_fields: [],
    actions: [{ type: "set_check" }],
    ...changes,
  };
}

describe("the ledger", () => {
  it("keeps an unbroken chain for each repository under concurrent appends", async () => {
    const { db } = await openTestDatabase();
    const repositories = Array.from({ length: 40 }, (_, index) => 1 + (index % 2));
    await Promise.all(repositories.map((id) => appendEntry(db, decision({ repository_id: id }))));

    for (const id of [1, 2]) {
      const chain = (await findEntries(db, id, { limit: 99 })).reverse();
      const hashes = chain.map(entryHash);
      expect(chain.map((entry) => entry.sequence)).toEqual(chain.map((_, index) => index + 1));
      expect(chain.map((entry) => entry.hash)).toEqual(hashes);
      expect(chain.map((entry) => entry.previous_hash)).toEqual([null, ...hashes.slice(0, -1)]);
      expect(await ledgerHead(db, id)).toEqual({ sequence: 20, hash: hashes.at(-1) });
    }
    expect(await db.selectFrom("ledger_documents").select("digest").execute()).toHaveLength(3);
  });

  it("covers every field with the hash", async () => {
    const { db } = await openTestDatabase();
    const { hash, ...fields } = await appendEntry(db, decision());
    for (const name of Object.keys(fields)) {
      expect(entryHash({ ...fields, [name]: "edited" }), name).not.toBe(hash);
    }
  });

  it("reads a subject's entries newest first, with their grounds", async () => {
    const { db } = await openTestDatabase();
    const first = await appendEntry(db, decision());
    await appendEntry(db, decision({ subject: "pull:2" }));
    const last = await appendEntry(db, decision({ kind: "command", policy: null, actions: [] }));

    const find = (filter = {}) => findEntries(db, 1, { subject: "pull:1", limit: 9, ...filter });
    expect(await find({ before: last.sequence })).toEqual([first]);
    expect(await find()).toEqual([last, first]);
    expect(await find({ limit: 1 })).toEqual([last]);
    expect(await find({ kind: "decision" })).toEqual([first]);
    expect(await groundsOf(db, last)).toEqual({
      input: { head: "abc" },
      policy: null,
      actions: [],
    });
  });

  it.each([
    ["NUL", "a\0b"],
    ["a lone surrogate", "a\ud83db"],
  ])("keeps digests true for text with %s", async (_name, text) => {
    const { db } = await openTestDatabase();
    const input = { [text]: text };
    const { hash } = await appendEntry(db, decision({ actor: text, subject: text, input }));
    const entries = await findEntries(db, 1, { subject: text, limit: 9 });
    const grounds = await Promise.all(entries.map((entry) => groundsOf(db, entry)));
    expect(entries.map(entryHash)).toEqual([hash]);
    expect(grounds.map((kept) => digestOf(kept.input))).toEqual([digestOf(input)]);
  });

  it("rolls back with the caller's transaction", async () => {
    const { db } = await openTestDatabase();
    const failing = db.transaction().execute(async (tx) => {
      await appendEntry(tx, decision());
      throw new Error("undone");
    });
    await expect(failing).rejects.toThrow("undone");
    expect(await ledgerHead(db, 1)).toBeNull();
  });

  it.each(["ledger_entries", "ledger_documents"])("refuses any change to %s", async (table) => {
    const { db } = await openTestDatabase();
    await appendEntry(db, decision());
    for (const change of ["update % set body = ''", "delete from %", "truncate %"]) {
      await expect(sql.raw(change.replace("%", table)).execute(db)).rejects.toThrow("append-only");
    }
  });
});
