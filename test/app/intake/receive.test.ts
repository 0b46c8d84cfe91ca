import { createHmac, randomUUID } from "node:crypto";
import { createRequire } from "node:module";
import { describe, expect, it, onTestFinished } from "vitest";
import { readAppManifest } from "../../../src/app/app-manifest.js";
import { startIntake } from "../../../src/app/intake/receive.js";
import { connectGitHub } from "../../../src/github/client.js";
import { NOT_ENDED } from "../../../src/model/agent/attempt.js";
import { keepAttempt } from "../../../src/store/agent/attempts.js";
import { findRepository } from "../../../src/store/gate/repositories.js";
import { removeRepository } from "../../../src/store/installations.js";
import { startServer } from "../../../src/web/server.js";
import { silentLog as log, openTestDatabase } from "../../support/database.js";

const SECRET = "the webhook secret";
const published = createRequire(import.meta.url)("@octokit/webhooks-examples");
const examplesOf = (event) => published.find(({ name }) => name === event)?.examples ?? [];
const opened = {
  ...examplesOf("pull_request").find(({ action }) => action === "opened"),
  installation: { id: 5 },
};

async function serveIntake() {
  const database = await openTestDatabase();
  const { db } = database;
  const calls = [];
  const github = await connectGitHub({
    appId: 1,
    privateKey: "unused",
    webhookSecret: SECRET,
    apiUrl: "http://127.0.0.1:9",
    log,
    onCall: (method) => calls.push(method),
  });
  const services = { db, github, log, botLogin: async () => "proofgate[bot]" };
  const server = await startServer(
    { services, database, receiveWebhook: startIntake(services) },
    { role: "web", host: "127.0.0.1", port: 0, webhookPath: "/hook" },
  );
  onTestFinished(() => server.close());

  async function deliver(event, payload, { id = randomUUID(), secret = SECRET } = {}) {
    const body = typeof payload === "string" ? payload : JSON.stringify(payload);
    const headers = {
      "x-github-delivery": id,
      "x-github-event": event,
      "x-hub-signature-256": `sha256=${createHmac("sha256", secret).update(body).digest("hex")}`,
    };
    return (await fetch(`${server.url}/hook`, { method: "POST", headers, body })).status;
  }
  const rows = (table) => db.selectFrom(table).selectAll().execute();
  return { database, db, calls, deliver, rows };
}

describe("intake", () => {
  it("accepts every payload that GitHub publishes for the App's events, at no API cost", async () => {
    const { deliver, calls } = await serveIntake();
    const always = ["installation", "installation_repositories", "ping"];
    const examples = [...readAppManifest().default_events, ...always].flatMap((event) =>
      examplesOf(event).map((example) => [event, { installation: { id: 5 }, ...example }]),
    );
    expect(examples.length).toBeGreaterThan(100);
    for (const [event, payload] of examples) {
      expect(await deliver(event, payload), `${event} ${payload.action}`).toBe(200);
    }
    expect(calls).toEqual([]);
  });

  it("stores nothing for a bad signature or payload", async () => {
    const { deliver, rows } = await serveIntake();
    expect(await deliver("pull_request", opened, { secret: "a guess" })).toBe(400);
    expect(await deliver("pull_request", "{")).toBe(400);
    expect(await deliver("pull_request", { ...opened, pull_request: null })).toBe(400);
    for (const table of ["deliveries", "jobs", "repositories"]) {
      expect(await rows(table), table).toEqual([]);
    }
  });

  it("makes one job of simultaneous copies, and none of a later one", async () => {
    const { deliver, rows, db } = await serveIntake();
    const copy = () => deliver("pull_request", opened, { id: "same" });
    expect(await Promise.all([copy(), copy(), copy()])).toEqual([200, 200, 200]);
    expect((await rows("jobs")).filter(({ subject }) => subject.kind === "pull")).toHaveLength(1);
    await db.deleteFrom("jobs").execute();
    expect(await copy()).toBe(200);
    expect(await rows("jobs")).toEqual([]);
  });

  it("wakes a unit for the answer to an agent's question, though a review came since", async () => {
    const { deliver, db, rows } = await serveIntake();
    const example = examplesOf("issue_comment").find(({ action }) => action === "created");
    const issue = { ...example.issue, labels: [{ name: "unit:case" }, { name: "agent" }] };
    async function isWoken() {
      await deliver("issue_comment", { ...example, issue, installation: { id: 5 } });
      return (await rows("jobs")).some(({ subject }) => subject.kind === "issue");
    }
    const at = "2020-01-01T00:00:00.000Z";
    const ended = (number, operator, outcome) =>
      keepAttempt(db, example.repository.id, {
        ...NOT_ENDED,
        ...{ attempt_id: `a${number}`, run_id: `r${number}`, number, operator, outcome },
        ...{ unit_number: issue.number, state: "ended", started_at: at, ended_at: at },
        ...{ task_type: "", round: "", requested_by: "", plan_digest: "", start_commit: "" },
        ...{ approval_id: null, chain: [], feedback: [], continues: null, run_url: null },
      });

    expect(await isWoken()).toBe(false);
    await ended(1, "Implement", "question");
    await ended(2, "Review", "delivered");
    expect(await isWoken()).toBe(true);
  });

  it("keeps every push of a burst, and wakes only the pull requests that waited for activity", async () => {
    const { deliver, db, rows } = await serveIntake();
    const longAgo = "2020-01-01T00:00:00.000Z";
    const known = { repository_id: opened.repository.id, state: "open", activity_at: longAgo };
    const blank = { title: "", url: "", head: "", base_ref: "" };
    const pulls = [1, 2, 3].map((number) => ({
      ...known,
      ...blank,
      number,
      wants_activity: number > 1,
    }));
    await db.insertInto("pulls").values(pulls).execute();
    const on = (number, action) =>
      deliver("pull_request", {
        ...opened,
        action,
        pull_request: { ...opened.pull_request, number },
      });
    await Promise.all([on(4, "opened"), on(5, "opened"), on(1, "labeled"), on(2, "labeled")]);

    const woken = (await rows("jobs")).filter(({ subject }) => subject.kind === "pull");
    expect(woken.map(({ subject }) => subject.id).sort()).toEqual(["2", "4", "5"]);
    expect(await rows("pushes")).toHaveLength(2);
    const untouched = (await rows("pulls")).filter(({ activity_at }) => activity_at === longAgo);
    expect(untouched.map(({ number }) => number)).toEqual([3]);
  });

  it("follows a repository to another installation, whatever the old one's jobs find", async () => {
    const { deliver, db } = await serveIntake();
    const { id } = opened.repository;
    await deliver("pull_request", opened);
    await deliver("repository", { ...opened, action: "transferred", installation: { id: 6 } });
    await removeRepository(db, id, 5);
    expect(await findRepository(db, id)).toMatchObject({ installation_id: 6, removed: false });
  });

  it("answers 5xx while the database is away", async () => {
    const { deliver, database } = await serveIntake();
    await database.close();
    expect(await deliver("pull_request", opened)).toBe(503);
  });
});
