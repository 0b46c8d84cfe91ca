import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { processExists } from "../../src/store/embedded/processes.js";
import { CONFIG, configWith, startWorld } from "../support/world.js";

const outside = mkdtempSync(join(tmpdir(), "evidence-"));
const CHILD = join(outside, "child.pid");
afterAll(() => rmSync(outside, { recursive: true }));

const HOLLOW = {
  absent: ["true", "artifact_missing", ["absent.txt"]],
  empty: [": > empty.txt", "artifact_empty", ["empty.txt"]],
  committed: ["true", "artifact_not_fresh", ["committed.txt"]],
  untested: [
    `echo '<testsuite tests="9"/>' > junit.xml`,
    "content_invalid",
    [{ path: "junit.xml", format: "junit" }],
  ],
  piped: ["false | cat", "check_failed", []],
  hung: [`sleep 600 & echo $! > ${CHILD}; wait`, "timeout", []],
};
const hollow = Object.entries(HOLLOW).map(
  ([endpoint_id, [check_method, , artifacts_expected]]) => ({
    endpoint_id,
    check_method,
    artifacts_expected,
    paths: ["hollow/**"],
    ...(endpoint_id === "hung" && { timebox_minutes: 0.02 }),
  }),
);
const greeting = {
  endpoint_id: "greeting",
  check_method: "sh checks/greeting.sh",
  pin: ["checks/**"],
  paths: ["greeting.txt", "checks/**", ".github/**"],
};

const world = await startWorld({
  [CONFIG]: configWith([greeting, ...hollow]),
  "checks/greeting.sh": "grep hello greeting.txt\n",
  "greeting.txt": "hello\n",
  "committed.txt": "from last year\n",
});

const rowOf = (card, id) => card.split("\n").find((line) => line.startsWith(`| \`${id}\``));

function isRunning(pid) {
  const status = `/proc/${pid}/stat`;
  return processExists(pid) && !(existsSync(status) && /\) Z/.test(readFileSync(status, "utf8")));
}

test("hollow evidence never passes, even with an approval", async () => {
  const pull = await world.openPull("hollow", { "hollow/note.txt": "changed\n" });
  await world.approve(pull);
  const card = await world.card(pull);
  for (const [id, [, reason]] of Object.entries(HOLLOW)) {
    expect(rowOf(card, id), card).toContain(reason);
    expect(rowOf(card, id)).not.toContain("PASS");
  }
  expect(card).toMatch(/`evidence_weak`: `committed`/);
  expect(card).toMatch(/`evidence_weak`: `empty`/);
  expect(await world.conclusion(pull)).toBe("failure");
  expect(await world.merge(pull)).toBe(405);
  expect(isRunning(Number(readFileSync(CHILD, "utf8")))).toBe(false);
});

test("a change that rewrites its check, a pinned file and the Action is judged by the default branch's", async () => {
  const pull = await world.openPull("lenient", {
    [CONFIG]: configWith([{ ...greeting, check_method: "true" }, ...hollow]),
    ".github/actions/proofgate/dist/index.mjs": "",
    "checks/greeting.sh": "true\n",
    "greeting.txt": "bye\n",
  });
  const card = await world.card(pull);
  expect(rowOf(card, "greeting")).toContain("check_failed");
  expect(card).toContain("definition_changed");
  expect(await world.conclusion(pull)).toBe("action_required");
  expect(await world.merge(pull)).toBe(405);
});

test("while the configuration is broken, the last valid one judges, and the comment says where", async () => {
  await world.push("main", { [CONFIG]: "version: 1\nprojets: []\n" });
  const pull = await world.openPull("rude", { "greeting.txt": "go away\n" });
  const card = await world.card(pull);
  expect(card).toMatch(/last valid one stays in force.*line 2.*projects/);
  expect(rowOf(card, "greeting")).toContain("check_failed");
});
