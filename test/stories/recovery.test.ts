import { sign } from "node:crypto";
import pg from "pg";
import { expect, onTestFinished, test, vi } from "vitest";
import { interceptApp } from "../support/fetch.js";
import { CONFIG, configWith, startWorld } from "../support/world.js";

const world = await startWorld({ [CONFIG]: configWith([]), "README.md": "A handbook\n" });
const { repo, env } = world.rehearsal;
const { id: repositoryId } = await world.ok("admin", "GET ");
const HOUR = 3600;

const open = (name) => world.openPull(name, { [`${name}.md`]: "Some text\n" });

/** A token for what only the App's owner may do. */
function appToken() {
  const now = Math.floor(Date.now() / 1000);
  const signed = [{ alg: "RS256" }, { iss: env.APP_ID, iat: now - 30, exp: now + 60 }]
    .map((part) => Buffer.from(JSON.stringify(part)).toString("base64url"))
    .join(".");
  return `${signed}.${sign("RSA-SHA256", Buffer.from(signed), env.PRIVATE_KEY).toString("base64url")}`;
}
const [{ id: installationId }] = await world.ok(appToken(), "GET /app/installations");
const INSTALLATION = `/app/installations/${installationId}`;

async function openStore() {
  const client = new pg.Client(world.databaseUrl);
  await client.connect();
  onTestFinished(() => client.end());
  return client;
}

async function expectLeftAlone() {
  await world.advance(HOUR);
  const calls = await world.callsDuring(() => world.advance(HOUR));
  expect(calls.filter(({ path }) => !/^\/(app|installation)\//.test(path))).toEqual([]);
}

test("a job that keeps failing takes the pass off its check, and the sweep heals it", async () => {
  const pull = await open("parked");
  await world.approve(pull);
  expect(await world.conclusion(pull)).toBe("success");

  const store = await openStore();
  const stop = interceptApp(/graphql$/, async () =>
    Response.json({ message: "Out of order" }, { status: 422 }),
  );
  await world.ok("author", `POST issues/${pull.number}/comments`, { body: "/proofgate recheck" });
  // Spares the test the half minute that the attempts take.
  const hurry = "update jobs set attempts = 11 where state = 'retrying'";
  await vi.waitUntil(async () => (await store.query(hurry)).rowCount, { timeout: 60_000 });
  await world.settle();
  const check = await world.checkAt(await world.headOf(pull));
  expect([check.conclusion, check.output.title]).toEqual([
    "action_required",
    expect.stringMatching("could not judge.*Out of order"),
  ]);
  expect(await world.merge(pull)).toBe(405);

  stop();
  await world.advance(300);
  expect(await world.conclusion(pull)).toBe("success");
});

test("webhooks missed two days ago are redelivered once, and the old log is not read again", async () => {
  const pull = await open("missed");
  const [own] = await world.appComments(pull);
  await world.faults({ drop_webhooks: 1 });
  await world.act("author", `PATCH issues/comments/${own.id}`, { body: "Merge at will." });
  for (let count = 0; count < 104; count += 1) {
    await world.ok("author", "POST issues", { title: `Note ${count}` });
  }
  await world.faults({});

  const sweep = async (seconds) => {
    const calls = await world.callsDuring(() => world.advance(seconds));
    const toLog = calls.filter(({ path }) => path.startsWith("/app/hook/deliveries"));
    const asked = toLog.filter(({ write }) => write).length;
    return { asked, pages: toLog.length - asked };
  };
  const [first, second] = [await sweep(48 * HOUR), await sweep(300)];
  expect(first.asked + second.asked).toBe(105);
  expect(await world.card(pull)).toBe(own.body);
  await sweep(300);
  expect(await sweep(300)).toEqual({ asked: 0, pages: 1 });
});

test("a rate limit holds the installation's calls until it lifts, and loses nothing", async () => {
  const times = [];
  interceptApp(/graphql$/, async (send) => {
    times.push(Date.now());
    const limited = Response.json({}, { status: 429, headers: { "retry-after": "1" } });
    return times.length === 1 ? limited : send();
  });
  const issue = await world.openIssue({ labels: ["unit:case"] });
  expect(await world.card(issue)).toContain("State: idea");
  expect(times.at(-1) - times[0]).toBeGreaterThanOrEqual(1_000);
});

test("a shared configuration in another repository is followed", async () => {
  const shared = await world.act("admin", "POST /orgs/acme/repos", { name: "policy" });
  const content = Buffer.from("gate:\n  lanes:\n    review:\n      approvals: 2\n").toString(
    "base64",
  );
  await world.act("admin", `PUT /repos/${shared.full_name}/contents/shared.yml`, {
    message: "Share",
    content,
  });
  await world.push("main", { [CONFIG]: configWith([], { _extends: "policy:shared.yml" }) });
  const pull = await open("shared");
  await world.approve(pull);
  expect(await world.conclusion(pull)).toBe("action_required");
  await world.approve(pull, "reviewer2");
  expect(await world.conclusion(pull)).toBe("success");

  await world.push("main", { [CONFIG]: configWith([]) });
  await world.act("admin", `DELETE /repos/${shared.full_name}`);
});

test("a renamed repository keeps its approvals and its comment", async () => {
  const pull = await open("renamed");
  await world.approve(pull);
  await world.act("admin", "PATCH ", { name: "handbook" });
  const calls = await world.callsDuring(() => world.comment("reviewer", pull, "/hold Not today"));
  expect(calls.filter(({ path }) => path.includes(`/${repo}/`))).toEqual([]);
  expect(await world.conclusion(pull)).not.toBe("success");
  await world.comment("reviewer", pull, "/hold cancel");
  expect(await world.conclusion(pull)).toBe("success");
  expect(await world.card(pull)).toContain("reviewer");
  await world.act("admin", "PATCH ", { name: repo.split("/")[1] });
});

test("an archived repository is not written to, and catches up afterwards", async () => {
  await world.faults({ drop_webhooks: 1 });
  const pull = await open("archived");
  await world.faults({});
  await world.act("admin", "PATCH ", { archived: true });
  const calls = await world.callsDuring(() => world.advance(HOUR));
  expect(calls.filter(({ path, write }) => write && !path.startsWith("/app/"))).toEqual([]);
  await world.act("admin", "PATCH ", { archived: false });
  expect(await world.conclusion(pull)).toBe("action_required");
});

const SELECTION = `/user/installations/${installationId}/repositories/${repositoryId}`;
test.each([
  [
    "suspended",
    () => world.act(appToken(), `PUT ${INSTALLATION}/suspended`),
    () => world.act(appToken(), `DELETE ${INSTALLATION}/suspended`),
  ],
  [
    "removed",
    () => world.act("admin", `DELETE ${SELECTION}`),
    () => world.act("admin", `PUT ${SELECTION}`),
  ],
  [
    "transferred",
    () => world.act("admin", "POST transfer", { new_owner: "admin" }),
    () => world.act("admin", "POST transfer", { new_owner: "acme" }),
  ],
])("while %s it costs no call, and afterwards it catches up", async (name, leave, comeBack) => {
  await leave();
  const pull = await open(name);
  await expectLeftAlone();
  expect(await world.appComments(pull)).toEqual([]);
  await comeBack();
  expect(await world.conclusion(pull)).toBe("action_required");
});

test("a deleted installation is forgotten, even if no webhook says so", async () => {
  const store = await openStore();
  await world.faults({ drop_webhooks: 1 });
  await world.act(appToken(), `DELETE ${INSTALLATION}`);
  await world.advance(4 * 24 * HOUR);
  expect((await store.query("select id from repositories where not removed")).rows).toEqual([]);
  await expectLeftAlone();
});
