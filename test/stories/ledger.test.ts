import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { runCli } from "../support/cli.js";
import { createTestDatabase } from "../support/database.js";
import { CONFIG, configWith, startWorld } from "../support/world.js";

const STRICTER = configWith([], { gate: { forbidden: ["notes.txt"] } });

const world = await startWorld({ [CONFIG]: configWith([]) });
const cwd = join(world.clone, "..");
const { PROOFGATE_URL, PROOFGATE_TOKEN } = world.rehearsal.env;
const online = (...args: string[]) =>
  runCli(args, { cwd, env: { PROOFGATE_URL, PROOFGATE_TOKEN } });
const onStore = (DATABASE_URL: string, ...args: string[]) =>
  runCli(args, { cwd, env: { DATABASE_URL } });

const notes = await world.openPull("notes", { "notes.txt": "hello\n" });
await world.approve(notes);
await world.openIssue({ labels: ["unit:case"] });

test("a pull request that edits the configuration shows what it would have changed", async () => {
  const pull = await world.openPull("stricter", { [CONFIG]: STRICTER });
  const card = await world.card(pull);
  expect(card).toContain("notes | ACCEPT | REJECT | gains `scope_forbidden`");

  await world.comment("reviewer", notes, "/hold");
  await world.comment("author", pull, "/proofgate recheck");
  expect(await world.card(pull), "later decisions rewrite nothing").toBe(card);
});

test("the export replays offline against a check run's head, and an edit is named", async () => {
  const { output } = await world.checkAt(await world.headOf(notes));
  const head = /Ledger entry \d+: `(\w+)`/.exec(output.summary)?.[1] ?? "";
  const { stdout: exported } = await online("ledger", "export");
  const entries = exported.trimEnd().split("\n").length - 1;
  expect(exported).toContain('"kind":"unit_decision"');
  writeFileSync(join(cwd, "ledger.jsonl"), exported);
  writeFileSync(join(cwd, "edited.jsonl"), exported.replace('"verdict":"ACCEPT"', '"verdict":"X"'));

  const sound = await runCli(["ledger", "replay", "ledger.jsonl", "--head", head, "--json"], {
    cwd,
  });
  expect([sound.code, JSON.parse(sound.stdout)]).toEqual([0, { entries, mismatches: [] }]);
  expect(await runCli(["ledger", "verify", "edited.jsonl"], { cwd })).toMatchObject({
    code: 1,
    stdout: expect.stringContaining(`edited ${world.rehearsal.repo}, entry `),
  });
});

test("a stored token lets simulate read the server's ledger", async () => {
  writeFileSync(join(cwd, "draft.yml"), STRICTER);
  const { repo } = world.rehearsal;
  const created = await onStore(world.databaseUrl, "token", "create", "ci", "--repo", repo);
  const token = created.stdout.trim();

  const { code, stdout } = await online("ledger", "simulate", "draft.yml", "--token", token);

  expect([code, stdout]).toEqual([0, expect.stringContaining("ACCEPT → REJECT")]);
});

test("a running server's backup restores elsewhere, and replaces no file", async () => {
  const taken = JSON.parse((await online("backup", "store.jsonl", "--json")).stdout);
  const kept = readFileSync(join(cwd, "store.jsonl"), "utf8");
  expect((await onStore(world.databaseUrl, "backup", "store.jsonl")).code).toBe(2);
  expect(readFileSync(join(cwd, "store.jsonl"), "utf8")).toBe(kept);

  const { url } = await createTestDatabase({ empty: true });
  const restored = await onStore(url, "restore", "store.jsonl", "--json");

  expect([restored.code, JSON.parse(restored.stdout).rows]).toEqual([0, taken.rows]);
});
