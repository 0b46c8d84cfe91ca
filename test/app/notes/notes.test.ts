import { afterAll, expect, test } from "vitest";
import { record } from "../../../src/app/ledger.js";
import { acceptLandedNotes } from "../../../src/app/notes/accept.js";
import { notesForBrief } from "../../../src/app/notes/brief.js";
import { followNotes } from "../../../src/app/notes/follow.js";
import { offerNotes } from "../../../src/app/notes/offer.js";
import { retireNote, retireReverted, withholdPacketNotes } from "../../../src/app/notes/retire.js";
import { searchNotes } from "../../../src/app/notes/search.js";
import { isWithheld } from "../../../src/app/records/withheld.js";
import { trailOf } from "../../../src/app/why/trail.js";
import { linesOf, readBytes } from "../../../src/cli/lines.js";
import { NOTE_STATES, type Note } from "../../../src/model/notes/note.js";
import { restoreStore } from "../../../src/store/backup/restore.js";
import { openDatabase } from "../../../src/store/database.js";
import { findEntries, groundsOf } from "../../../src/store/ledger.js";
import { findNotes, updateNote } from "../../../src/store/notes/notes.js";
import { updateRecord } from "../../../src/store/records/records.js";
import { noteRoutes } from "../../../src/web/dashboard/note-routes.js";
import type { Tree } from "../../support/contract-descriptions.js";
import { createTestDatabase, openTestDatabase, silentLog } from "../../support/database.js";

const { url: databaseUrl } = await createTestDatabase();
const { db, close } = await openDatabase({ databaseUrl, dataDir: "", log: silentLog });
afterAll(close);

let serial = 0;

/** A repository of its own, in which each note comes with a new pull request. */
function repositoryOfNotes() {
  const id = ++serial;
  const recorder = { db, repository: { id }, now: () => "2026-03-01T10:00:00.000Z" };
  async function add(text: string, path: string, changes: Partial<Note> = { state: "accepted" }) {
    const pull = ++serial;
    const attempt = { unit: 1, attempt: 1, pull, commit: "c", agent: "local", risks: [] };
    await offerNotes(recorder, db, { ...attempt, decisions: [text, text], paths: [path] });
    const [note, ...twins] = await findNotes(db, id, { pull, states: ["candidate"] });
    expect(twins).toEqual([]);
    await updateNote(db, note?.id ?? 0, changes);
    return note as Note;
  }
  const find = async (text: string, globs: string[] = []) =>
    (await searchNotes(db, id, { text, globs })).map((note) => note.text);
  const states = async () =>
    (await findNotes(db, id, { states: NOTE_STATES })).map(({ state }) => state);
  return { id, recorder, add, find, states };
}

test("notes rank by words and paths, and only accepted ones are found", async () => {
  const { add, find } = repositoryOfNotes();
  await add("Retries of uploads back off.", "src/upload.ts");
  await add("The queue retries a job twice.", "src/queue/job.ts");
  await add("Leases last a minute.", "src/queue/lease.ts");
  await add("Colours come from the theme.", "web/theme.css");
  await add("Retry the old queue.", "src/queue/old.ts", {
    state: "accepted",
    missing_paths: ["src/queue/old.ts"],
  });
  for (const state of ["candidate", "refused", "retired"] as const) {
    await add(`Retry the ${state} queue.`, "src/queue/job.ts", { state });
  }
  await repositoryOfNotes().add("Retry another repository's queue.", "src/queue/job.ts");

  expect(await find("retrying the queue", ["src/queue/**"])).toEqual([
    "The queue retries a job twice.",
    "Leases last a minute.",
    "Retries of uploads back off.",
    "Retry the old queue.",
  ]);
  expect(await find("theme' & !(\0 \\ :*); drop table notes; --")).toEqual([
    "Colours come from the theme.",
  ]);
  expect(await find("the of")).toEqual([]);
});

test("a brief keeps to its budget, with whole notes, and is null with none", async () => {
  const { id, add } = repositoryOfNotes();
  const query = { text: "queue", globs: [] };
  expect(await notesForBrief(db, id, query)).toBeNull();
  for (const letter of "abcdef") {
    await add(`The queue is ${letter.repeat(900)} long.`, "src/queue.ts");
  }
  const brief = (await notesForBrief(db, id, query)) ?? "";
  expect(brief.length).toBeLessThanOrEqual(4_000);
  expect(brief.match(/ long\. /g)).toHaveLength(4);
});

test("a note is flagged while all its paths are gone, at no call to GitHub", async () => {
  const { id, recorder, add } = repositoryOfNotes();
  const scope: Tree = { ...recorder, api: null };
  const branch: Tree = { name: "main", commit: "b" };
  async function flagsAfter(file: Tree) {
    const comparison: Tree = {
      behind_by: 0,
      commits: [{ sha: "b", message: "Tidy" }],
      files: [file],
      has_all_files: true,
    };
    await followNotes(scope, branch, { previous: "a", comparison });
    await acceptLandedNotes(scope);
    return (await searchNotes(db, id, { text: "", globs: [] })).map(({ paths_gone }) => paths_gone);
  }
  await add("Leases last a minute.", "src/lease.ts");

  expect(await flagsAfter({ path: "src/lease.ts", status: "removed" })).toEqual([true]);
  expect(await flagsAfter({ path: "src/other.ts", status: "added" })).toEqual([true]);
  expect(await flagsAfter({ path: "src/lease.ts", status: "added" })).toEqual([false]);
  const rename = { path: "lib/lease.ts", previous_path: "src/lease.ts", status: "renamed" };
  expect(await flagsAfter(rename)).toEqual([true]);
});

test("the dashboard has a Notes tab only once there is a note", async () => {
  const { id, add } = repositoryOfNotes();
  const shown = () => Promise.all(noteRoutes.tabs.map((tab) => tab.isUsed(db, id)));
  expect(await shown()).toEqual([false]);
  await add("Leases last a minute.", "src/lease.ts");
  expect(await shown()).toEqual([true]);
});

test("a secret is never stored", async () => {
  const note = await repositoryOfNotes().add(`Log in with\nghp_${"a".repeat(36)}`, "src/login.ts");
  expect(note.text).toBe("Log in with [redacted]");
});

test("a joined note is found as the older one, and a person's retirement takes both", async () => {
  const { id, recorder, add, find, states } = repositoryOfNotes();
  const older = await add("Leases last a minute.", "src/lease.ts");
  await add("All leases last a minute.", "web/lease.ts", { state: "joined", joined_to: older.id });
  expect(await find("lease")).toEqual([older.text]);
  expect(await find("", ["web/**"])).toEqual([older.text]);

  const order = { id: older.id, actor: "admin", reason: "They last an hour now" };
  expect(await retireNote(repositoryOfNotes().recorder, order)).toBeNull();
  await retireNote(recorder, order);
  expect(await retireNote(recorder, order)).toMatchObject({
    reason: "Retired by admin: They last an hour now",
  });
  expect(await states()).toEqual(["retired", "retired"]);
  const entry = { kind: "note_retired", actor: "admin" };
  expect(await findEntries(db, id, { limit: 9 })).toMatchObject([entry, entry]);
});

test("a revert of the older note's change leaves the joined one to be decided anew", async () => {
  const { recorder, add, states } = repositoryOfNotes();
  const older = await add("Leases last a minute.", "src/lease.ts");
  await add("All leases last a minute.", "web/lease.ts", { state: "joined", joined_to: older.id });
  await retireReverted(recorder, { pull: older.pull, reverted_by: "#9" });
  expect(await states()).toEqual(["retired", "candidate"]);
});

test("a packet that turns out to be about a person leaves no words in a search or a shown entry", async () => {
  const { id, recorder, add, find } = repositoryOfNotes();
  await add("Leases last a minute.", "src/lease.ts");
  const personal = await add("Do not hire them.", "src/lease.ts");
  const entryOn = (subject: string, kind: string, input: unknown) =>
    record(recorder, db, { subject, kind, input });
  await entryOn("issue:7", "packet_decision", {});
  await entryOn(`note:${personal.id}`, "note_retired", { id: personal.id, text: personal.text });
  await entryOn("pull:8", "command", { packets: [{ number: 7, title: "A hire" }] });
  await entryOn("issue:9", "command", { blocked_by: [{ number: 7, open: true }], title: "A fix" });
  const entries = (await findEntries(db, id, { limit: 4 })).reverse();
  const source = JSON.stringify({ type: "packet", packet: 7 });
  await db.updateTable("notes").set({ source }).where("id", "=", personal.id).execute();
  await withholdPacketNotes(recorder, 7);
  await updateRecord(db, { repository_id: id, number: 7 }, { about_person: true });
  const withheld = entries.map(async (entry) =>
    isWithheld(db, entry, (await groundsOf(db, entry)).input),
  );
  expect(await Promise.all(withheld)).toEqual([true, true, true, false]);

  expect(await find("")).toEqual(["Leases last a minute."]);
  expect(JSON.stringify(await findNotes(db, id, { states: NOTE_STATES }))).not.toContain("hire");
});

test("what the first release stored leads from a folder to the approval and the manifest", async () => {
  const { db: released } = await openTestDatabase();
  await restoreStore(released, linesOf(readBytes("test/fixtures/releases/0.1.0/backup.jsonl")));
  const why = (target: string) => trailOf(released, 1_000_000_001, { target, limit: 10 });

  const manifest = { attempt: 1, commit: "6099bd049b1b45a3fc5ca19d89d33e0d56a668ec" };
  const { changes } = await why("./docs/");
  expect(changes).toMatchObject([
    {
      number: 3,
      merge: { gate: "passed" },
      approvals: [{ login: "reviewer", state: "counts" }],
      runs: ["opswiki-build", "opswiki-links"].map((endpoint_id) => ({ endpoint_id, manifest })),
    },
  ]);
  expect((await why(changes[0]?.files[0]?.path ?? "")).kind).toBe("path");
  for (const target of ["doc", "doc%", "#999", "\0"]) {
    expect(await why(target)).toMatchObject({ kind: "unknown", changes: [] });
  }
});
