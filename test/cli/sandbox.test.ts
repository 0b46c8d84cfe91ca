import { once } from "node:events";
import {
  chmodSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, it, onTestFinished, vi } from "vitest";
import { startCli } from "../support/cli.js";

const PATIENTLY = { timeout: 90_000, interval: 100 };

function newFolder() {
  const folder = mkdtempSync(join(tmpdir(), "cli-"));
  chmodSync(folder, 0o755);
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Starts a command that stays up, and waits for its first line that has `ready`. */
async function start(args, options, ready) {
  const running = startCli(args, options);
  onTestFinished(async () => {
    running.child.kill("SIGTERM");
    await running.finished;
  });
  const line = await vi.waitUntil(() => {
    expect(running.child.exitCode, running.output.stderr).toBeNull();
    const whole = running.output.stdout.split("\n").slice(0, -1);
    return whole.find((each) => each.includes(ready));
  }, PATIENTLY);
  return { ...running, said: JSON.parse(line) };
}

async function startSandbox(...flags) {
  const [source, scratch] = [newFolder(), newFolder()];
  mkdirSync(join(source, ".github"));
  writeFileSync(join(source, ".github/proofgate.yml"), "version: 1\nprojects: []\n");
  const env = { TMPDIR: scratch };
  return { ...(await start(["sandbox", source, "--json", ...flags], { env }, "{")), scratch };
}

async function call({ api }, path, body) {
  const init = { method: body ? "POST" : "GET", body: JSON.stringify(body) };
  return (await fetch(api + path, { ...init, headers: { authorization: "token author" } })).json();
}

const openUnit = (said) =>
  call(said, `/repos/${said.repo}/issues`, { title: "Some work", labels: ["unit:case"] });

async function commentsOn(said, { number }) {
  await call(said, "/_sandbox/settle", {});
  return call(said, `/repos/${said.repo}/issues/${number}/comments`);
}

function databaseIn(folder) {
  const file = readdirSync(folder, { recursive: true }).find((path) =>
    path.endsWith("postmaster.pid"),
  );
  return Number.parseInt(readFileSync(join(folder, file), "utf8"), 10);
}

function isRunning(pid) {
  try {
    process.kill(pid, 0);
    return (
      process.platform !== "linux" || !readFileSync(`/proc/${pid}/stat`, "utf8").includes(") Z")
    );
  } catch {
    return false;
  }
}

async function freePort() {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address();
  await once(probe.close(), "close");
  return String(port);
}

it("prints one line, serves a real App, and leaves nothing after SIGTERM", async () => {
  const { said, child, finished, scratch } = await startSandbox();
  expect(Object.keys(said)).toEqual(["api", "app", "web", "repo", "remote", "env"]);
  expect(said.env).toMatchObject({ PROOFGATE_URL: said.app, PROOFGATE_TOKEN: expect.any(String) });
  expect(await commentsOn(said, await openUnit(said))).toHaveLength(1);

  const database = databaseIn(scratch);
  child.kill("SIGTERM");
  expect(await finished).toEqual({ code: 0, stdout: `${JSON.stringify(said)}\n`, stderr: "" });
  expect(readdirSync(scratch)).toEqual([]);
  await vi.waitUntil(() => !isRunning(database), PATIENTLY);
});

it("leaves no database or folder after a kill -9", async () => {
  const { child, scratch } = await startSandbox();
  const database = databaseIn(scratch);
  expect(isRunning(database)).toBe(true);
  child.kill("SIGKILL");
  await vi.waitUntil(() => !isRunning(database) && readdirSync(scratch).length === 0, PATIENTLY);
});

it("delivers to a web process, whose stored work waits for a worker with the right key", async () => {
  const port = await freePort();
  const { said } = await startSandbox("--app-url", `http://127.0.0.1:${port}`);
  const cwd = newFolder();
  const serve = (role, more, ready = "Proofgate is ready") => {
    const env = {
      ...said.env,
      HOST: "127.0.0.1",
      PORT: "0",
      DATABASE_URL: undefined,
      LOG_LEVEL: "info",
      ...more,
    };
    return start(["serve", "--role", role], { cwd, env }, ready);
  };
  const stop = async ({ child, finished }) => {
    child.kill("SIGTERM");
    expect(await finished).toMatchObject({ code: 0, stdout: expect.stringContaining('"Stopped"') });
  };

  const web = await serve("web", { PORT: port });
  const stranger = await serve("worker", { APP_ID: "1" }, '"level":"error"');
  expect(stranger.said.msg).toMatch(/^GitHub does not accept the App's credentials.*APP_ID/);
  await stop(stranger);

  const unit = await openUnit(said);
  const waiting = async () => (await (await fetch(`${said.app}/readyz`)).json()).jobs.waiting;
  await vi.waitUntil(waiting, PATIENTLY);
  const worker = await serve("worker", {});
  expect(await commentsOn(said, unit)).toHaveLength(1);

  const database = databaseIn(cwd);
  await stop(web);
  expect(isRunning(database)).toBe(true);
  await stop(worker);
  await vi.waitUntil(() => !isRunning(database), PATIENTLY);
});
