import { Readable } from "node:stream";
import fc from "fast-check";
import { sql } from "kysely";
import { describe, expect, it } from "vitest";
import { replayLedger, verifyLedger } from "../../../src/app/ledger/inspect.js";
import { linesOf } from "../../../src/cli/lines.js";
import { entryHash, ledgerEntrySchema, type NewEntry } from "../../../src/model/ledger.js";
import { openDatabase } from "../../../src/store/database.js";
import { appendEntry } from "../../../src/store/ledger.js";
import { createTestDatabase, openTestDatabase, silentLog } from "../../support/database.js";
import { REASON_CASES } from "../../support/gate-cases.js";
import { facts } from "../../support/gate-facts.js";
import { decisionEntry, exportedLines, VAULT, WIKI } from "../../support/ledger.js";

const numbered = (number: number) =>
  decisionEntry(facts({ pull: { number, title: `é😀\0\u2028 ${number}` } }));

async function exportOf(entries: NewEntry[], repositories = [WIKI]) {
  const { url: databaseUrl } = await createTestDatabase();
  const { db, close } = await openDatabase({ databaseUrl, dataDir: "", log: silentLog });
  for (const entry of entries) {
    await appendEntry(db, entry);
  }
  return exportedLines(db, repositories).finally(close);
}

/** Line N holds entry N. */
const LINES = await exportOf([1, 2, 3, 4, 5, 6].map(numbered));

const inOrder = (...numbers: number[]) => [0, ...numbers].map((number) => LINES[number]);
const edited = (number: number, change: object) =>
  LINES.with(number, JSON.stringify({ ...JSON.parse(LINES[number]), ...change }));

function resealed(number: number, change: object) {
  const entry = ledgerEntrySchema.strip().parse({ ...JSON.parse(LINES[number]), ...change });
  return edited(number, { ...change, hash: entryHash(entry) });
}

async function problemsOf(lines: string[], options = {}) {
  const { mismatches } = await replayLedger(lines, options);
  return mismatches.map(({ problem, sequence }) => `${problem} ${sequence}`);
}

describe("an export", () => {
  it("is ASCII, holds each document once, and replays", async () => {
    expect(LINES.join("")).toMatch(/^[ -~]+$/);
    expect(LINES.filter((line) => "policy" in JSON.parse(line))).toEqual([LINES[1]]);
    expect(await replayLedger(LINES)).toEqual({ entries: 6, decisions: 6, mismatches: [] });
  });

  it("replays a decision with each reason, across pages and repositories", async () => {
    const cases = Object.values(REASON_CASES).map((each) => decisionEntry(...each));
    const many = Array.from({ length: 205 }, (_, index) => cases[index % cases.length]);
    const other = { ...cases[0], repository_id: VAULT.id };
    const lines = await exportOf([...many, other], [WIKI, VAULT]);

    expect(await replayLedger(lines)).toMatchObject({ entries: 206, mismatches: [] });
    expect(await replayLedger(lines, { repo: "Example/Vault" })).toMatchObject({ entries: 1 });
    expect((await verifyLedger(lines.slice(0, -1))).mismatches).toMatchObject([
      { repository: VAULT.full_name, sequence: 1, problem: "cut_off" },
    ]);
  });

  it("shows what was done to the database behind its triggers", async () => {
    const { db } = await openTestDatabase();
    for (const number of [1, 2, 3, 4]) {
      await appendEntry(db, numbered(number));
    }
    await sql`
      alter table ledger_entries disable trigger append_only;
      update ledger_entries set body = replace(body, 'pull:2', 'pull:9');
      delete from ledger_entries where sequence = 3`.execute(db);

    expect(await problemsOf(await exportedLines(db))).toEqual(["edited 2", "removed 3"]);
  });

  const text = `${LINES.join("\r\n")}\r\n\r\n`;
  it.each([
    ["a BOM and CRLF", Buffer.from(`\uFEFF${text}`)],
    ["UTF-16", Buffer.from(`\uFEFF${text}`, "utf16le")],
    ["UTF-16 with no mark", Buffer.from(text, "utf16le").swap16()],
    ["no last line end", Buffer.from(LINES.join("\n"))],
  ])("reads the same with %s, however it arrives", async (_name, bytes) => {
    const chunks = [bytes.subarray(0, 1), bytes.subarray(1, 777), bytes.subarray(777)];

    expect(await verifyLedger(linesOf(Readable.from(chunks)))).toEqual({
      entries: 6,
      mismatches: [],
    });
  });

  it("reads the same after another tool has reordered its keys", async () => {
    const reversed = (_key: string, value: unknown) =>
      value?.constructor === Object ? Object.fromEntries(Object.entries(value).reverse()) : value;

    expect(
      await problemsOf(LINES.map((line) => JSON.stringify(JSON.parse(line, reversed)))),
    ).toEqual([]);
  });
});

describe("tampering", () => {
  it.each([
    ["an edited verdict", edited(3, { verdict: "REJECT" }), ["edited 3"]],
    ["an edited number", edited(3, { sequence: 99 }), ["edited 3"]],
    ["an edited hash", edited(6, { hash: "0" }), ["edited 6"]],
    ["an edited input", edited(3, { input: {} }), ["document_edited 3"]],
    ["an edited shared policy", edited(1, { policy: {} }), ["document_edited 1"]],
    ["a dropped document", edited(4, { input: undefined }), ["document_missing 4"]],
    ["a removed entry", inOrder(1, 2, 4, 5, 6), ["removed 3"]],
    [
      "a removed start",
      inOrder(3, 4, 5, 6),
      ["removed 1", "document_missing 3", "document_missing 3"],
    ],
    ["a swap", inOrder(1, 3, 2, 4, 5, 6), ["reordered 2"]],
    ["an entry moved ahead", inOrder(1, 6, 2, 3, 4, 5), ["reordered 2"]],
    ["a duplicate", inOrder(1, 2, 3, 3, 4, 5, 6), ["duplicated 3"]],
    ["a cut-off end", inOrder(1, 2, 3, 4), ["cut_off 5"]],
    ["half a last line", LINES.with(6, LINES[6].slice(0, 99)), ["unreadable null", "cut_off 6"]],
    ["a removed header", LINES.slice(1), ["removed null"]],
    ["an entry hashed again", resealed(3, { actor: "admin" }), ["rewritten 3"]],
    ["a last entry hashed again", resealed(6, { actor: "admin" }), ["rewritten 6"]],
  ])("names %s", async (_name, lines, problems) => {
    expect(await problemsOf(lines)).toEqual(problems);
  });

  it("finds every other arrangement of the lines", async () => {
    const arrangements = fc.array(fc.integer({ min: 1, max: 6 }), { maxLength: 8 });
    await fc.assert(
      fc.asyncProperty(arrangements, async (numbers) => {
        const problems = await problemsOf(inOrder(...numbers));
        expect(problems.length === 0).toBe(numbers.join() === "1,2,3,4,5,6");
      }),
      { seed: 1, examples: [[[1, 2, 3, 4, 5, 6]]] },
    );
  });

  it("finds a chain cut together with its header, by a head known from elsewhere", async () => {
    const shorter = await exportOf([1, 2, 3].map(numbered));
    const headAt = (number: number) => ({ head: JSON.parse(LINES[number]).hash });

    expect(await problemsOf(shorter, headAt(2))).toEqual([]);
    expect(await problemsOf(shorter, headAt(4))).toEqual(["head_not_found null"]);
  });

  it("tells a false record in a sound chain from another verifier's", async () => {
    const lines = await exportOf([
      { ...numbered(1), verdict: "REJECT" },
      { ...numbered(2), reason_codes: ["hold"] },
      { ...numbered(3), missing_fields: ["Goal"] },
      { ...numbered(4), actions: [{ type: "merge" }] },
      { ...numbered(5), input: {} },
      { ...numbered(6), kind: "other_decision" },
      { ...numbered(7), verdict: "REJECT", verifier_version: "0" },
      { ...numbered(8), verifier_version: "0" },
      { ...numbered(9), kind: "command", input: {} },
    ]);

    expect((await verifyLedger(lines)).mismatches).toEqual([]);
    expect(await problemsOf(lines)).toEqual([
      ...[1, 2, 3, 4, 5, 6].map((sequence) => `decision_differs ${sequence}`),
      "verifier_changed 7",
    ]);
  });

  it.each([
    [[], "is empty"],
    [["a,b", "1,2"], "is not a ledger export"],
    [edited(0, { version: 2 }), "newer release"],
  ])("refuses what it can't read: %#", async (lines, words) => {
    await expect(verifyLedger(lines)).rejects.toThrow(words);
  });
});
