import { sql } from "kysely";
import { expect, onTestFinished, test, vi } from "vitest";
import { replayLedger } from "../../src/app/ledger/inspect.js";
import { NOTE_STATES } from "../../src/model/notes/note.js";
import { boardsAs } from "../support/board.js";
import { openTestDatabase } from "../support/database.js";
import { printed } from "../support/printed.js";
import { signIn } from "../support/sign-in.js";
import { unitBody } from "../support/story.js";
import { CONFIG, configWith, startWorld } from "../support/world.js";

const API = "/api/v1";
const MARKER = "Zebrafinch";
const RETRO = `Observation: The import ran twice
Gap: Nothing stops a second run
Action: Add a lock to the importer
Owner: The data team
Success condition: A second import refuses to start`;
const HIRING = `Scorecard:\n- Coding: ${MARKER} found the race unaided\n\nRisk summary: ${MARKER} is new to SQL`;
const PROJECT = [{ endpoint_id: "look", check_method: { manual: "Look." } }];
const RECORDS = {
  decision: { approvers: ["@reviewer"] },
  retro: {},
  one_on_one: {},
  hiring: { lane: "self" },
};

const world = await startWorld({ [CONFIG]: configWith([]) });
const { app, repo, env } = world.rehearsal;
const { cookie } = await signIn(app, "admin");

const file = (kind: string, body: string, who = "author") =>
  world.openIssue({ title: `A ${kind}`, body, labels: [`record:${kind}`] }, who);
const edit = ({ number }, fields, who = "author") =>
  world.act(who, `PATCH issues/${number}`, fields);
const labelsOf = async ({ number }) =>
  (await world.ok("author", `GET issues/${number}`)).labels.map(({ name }) => name);
const followUpsOf = async ({ number }) =>
  (await world.ok("author", "GET issues?per_page=100")).filter(({ body }) =>
    body?.includes(`The record #${number} `),
  );

async function served(path: string, root = "", status = 200) {
  const headers = root === "" ? { cookie } : { authorization: `Bearer ${env.PROOFGATE_TOKEN}` };
  const response = await fetch(`${app}${root}/repos/${repo}${path}`, { headers });
  expect(response.status, path).toBe(status);
  return response.text();
}

async function wholeStore() {
  const { db } = await openTestDatabase(world.databaseUrl);
  const { rows } = await sql<{ content: string }>`
    select query_to_xml(format('select * from %I.%I', schemaname, tablename), false, true, '')
      as content
    from pg_tables where schemaname not in ('pg_catalog', 'information_schema')`.execute(db);
  return rows.map(({ content }) => content).join("\n");
}

test("a team without `records:` sees none of it, until it names a kind", async () => {
  const calls = await world.callsDuring(() => file("decision", "Context: The queue is slow"));
  const [early] = await world.ok("author", "GET issues?labels=record:decision");
  expect(calls).toEqual([]);
  expect(await served("")).not.toMatch(/Records|Proposals|Notes|Outcome/);
  const unit = await world.openIssue({
    body: unitBody(),
    labels: ["unit:case", "record:evaluation"],
  });
  expect(await world.card(unit)).toContain("State: active");
  expect(await world.card(unit)).not.toMatch(/record/i);

  await world.push("main", { [CONFIG]: configWith([], { records: RECORDS }) });
  expect(await world.card(unit)).toContain("it is never treated as a unit");
  expect(await world.card(early)).toContain("**Decision record: incomplete (DEGRADE).**");
  expect(await served("")).toContain(`href="/repos/${repo}/records"`);

  await edit(early, { labels: ["record:decison", "needs-info"] });
  expect(await world.card(early)).toContain("Next: label it `record:decision`, or add");
  expect(await labelsOf(early)).toEqual(["record:decison"]);
  await edit(early, { labels: [] });
  expect(await world.card(early)).toContain("**Not tracked.**");
});

test("each gap gets one question, and the edit is accepted and followed up once", async () => {
  const retro = await file("retro", RETRO.replace(/^Gap.*\n/m, "").replace("The data team", "TBD"));
  expect((await world.card(retro)).match(/^\d\. .*/gm)).toEqual([
    "1. **Gap:** How does that differ from what should have happened?",
    '2. **Owner:** "TBD" is a placeholder. Who will do it?',
  ]);
  expect(await labelsOf(retro)).toContain("needs-info");
  expect(await followUpsOf(retro)).toEqual([]);

  await edit(retro, { body: `${RETRO}\nDue date: 2099-01-31` });
  await edit(retro, { body: `${RETRO}\nDue date: 2099-02-28` });
  const [unit, ...more] = await followUpsOf(retro);
  expect(more).toEqual([]);
  expect(await labelsOf(retro)).toEqual(["record:retro"]);
  expect(await world.card(retro)).toMatch(/accepted \(ACCEPT\)[\s\S]*#\d+, due 2099-01-31/);
  expect(await world.card(unit)).toContain("**State: active.** Next: Add a lock to the importer");
  expect(await served(`/records/${retro.number}`)).toContain("The import ran twice");
  expect(await printed(env, "records", `${retro.number}`)).toContain("The import ran twice");
  expect(await printed(env, "records")).toMatch(/ACCEPT .* retro .* by 2099-01-31/);
  expect(await served(`/records/${unit.number}`, API, 404)).toContain("is not a record");
});

test("an outsider's record opens nothing until a writer approves it", async () => {
  const retro = await file("retro", RETRO, "outsider");
  await edit(retro, { labels: ["record:retro"] }, "admin");
  await world.comment("outsider", retro, "/approve");
  expect(await world.card(retro)).toContain("comments `/approve` to open its follow-up");
  expect(await followUpsOf(retro)).toEqual([]);

  await world.comment("reviewer", retro, "/approve");
  expect(await followUpsOf(retro)).toHaveLength(1);
});

test("an approval is of that text, by someone who did not write it", async () => {
  const body = "Context: A slow queue\nOptions: Tune or replace\nDecision: Tune\nRollback: Revert";
  const decision = await file("decision", body);
  const requests = async () =>
    (await world.appComments(decision)).filter((each) => each.body.startsWith("@reviewer: "));
  await world.comment("author", decision, "/approve");
  expect(await world.lastReply(decision)).toContain("Whoever wrote or edited a record can't");
  expect(await requests()).toHaveLength(1);

  await world.comment("reviewer", decision, "/approve");
  expect(await world.card(decision)).toContain("(ACCEPT)");

  await edit(decision, { body: body.replace("Revert", "Restore the settings") }, "admin");
  expect(await world.card(decision)).toContain("It was edited after `reviewer` approved it.");
  expect(await requests()).toHaveLength(2);
  await world.comment("admin", decision, "/approve");
  expect(await world.lastReply(decision)).toContain("@admin `/approve` was refused. Whoever");

  await world.comment("reviewer", decision, "/reject The settings have no backup");
  expect(await world.card(decision)).toContain("refused (REJECT).** `reviewer` rejected this text");
});

test("a unit that is labelled too late leaves the pages, those of its pull request too", async () => {
  const late = await world.openIssue({ title: "Heron", body: unitBody(), labels: ["unit:case"] });
  await world.openPull("coach", { "plan.md": "words\n" }, { body: `Closes #${late.number}` });
  const { timeline } = JSON.parse(await served(`/units/${late.number}`, API));
  const decisions = ["unit_decision", "decision"].map(
    (kind) => `/decisions/${timeline.find((entry) => entry.kind === kind).sequence}`,
  );
  const showing = () =>
    Promise.all(decisions.map(async (path) => (await served(path)).includes("Heron")));
  expect(await showing()).toEqual([true, true]);

  await edit(late, { labels: ["unit:case", "record:evaluation"] });
  expect(await showing()).toEqual([false, false]);
  await served(`/units/${late.number}`, "", 404);
  expect(await served(decisions[1])).toContain("it may quote a record about a person");
});

test("a record about a person waits for one, is refused in public, and is stored nowhere", async () => {
  const hiring = await world.openIssue({
    title: `Interview with ${MARKER}`,
    body: `${unitBody({ Objective: `Hire ${MARKER}` })}\n\nRisk summary: <${MARKER}>`,
    labels: ["unit:case", "debug-packet", "record:hiring"],
  });
  expect(await world.card(hiring)).toContain("Hiring record: incomplete");
  await edit(hiring, { body: HIRING });
  await world.comment("author", hiring, `/next Call ${MARKER}\n/debug-packet ${MARKER}`);
  await world.comment("reviewer", hiring, `/approve if ${MARKER} agrees`);
  expect(await world.card(hiring)).toContain("waiting for approval (DEGRADE)");
  await world.comment("reviewer", hiring, `/approve\n${MARKER} did well`);
  expect(await world.card(hiring)).toContain("accepted (ACCEPT)");

  const said = ["Observation", "Gap", "Next practice task", "Success condition", "Support needed"];
  const notes = said.map((name) => `${name}: ${MARKER} leads a review`).join("\n");
  const talk = await file("one_on_one", `${notes}\nBlockers: None`);
  const followUps = await followUpsOf(talk);
  expect(await world.card(followUps[0])).toContain("State: active");

  await edit(hiring, { state: "closed" });
  await world.act("admin", "PATCH ", { private: false });
  for (const record of [hiring, talk]) {
    expect(await world.card(record)).toContain("anyone can read this repository");
  }
  const stored = await wholeStore();
  const listed = await served("/records", API);
  const pages = await Promise.all(
    ["/records", `/records/${hiring.number}`].map((path) => served(path)),
  );

  // Without `records:`, its other labels would make it a unit.
  await world.push("main", { [CONFIG]: configWith(PROJECT, { board: true }) });
  await edit(hiring, { state: "open" });
  await world.comment("reviewer", followUps[0], "/approve\n/run WeeklyReview");
  const written = (await world.ok("author", "GET issues?per_page=100")).filter(
    ({ user }) => user.type === "Bot",
  );
  const board = await boardsAs(world.rehearsal.api, "author").newest();
  expect(written.map(({ title }) => title).join()).toMatch(/Weekly review.*Frontier/);
  expect(board.row(followUps[0].title)).toMatchObject({ Type: "case" });
  await served(`/units/${hiring.number}/brief`, API, 404);

  const ledger = await served("/ledger/export.jsonl");
  const replies = [
    `/units/${followUps[0].number}/brief`,
    "/frontier",
    "/analysis",
    `/why?target=${hiring.number}`,
    ...NOTE_STATES.map((state) => `/notes?q=${MARKER}&state=${state}`),
  ].map((path) => served(path, API));
  const everything = [
    stored,
    await wholeStore(),
    JSON.stringify([written, board]),
    ledger,
    listed,
    ...pages,
    ...(await Promise.all([...replies, served(""), served("/ledger")])),
  ].join("\n");
  expect(stored.includes("The import ran twice")).toBe(true);
  expect(everything.match(new RegExp(`.{0,80}${MARKER}.{0,80}`, "gi"))).toBeNull();
  expect(JSON.parse(listed).items.slice(0, 2)).toMatchObject([
    { kind: "one_on_one", verdict: "REJECT", title: null },
    { kind: "hiring", verdict: "REJECT", title: null },
  ]);

  expect(ledger).toContain("record_decision");
  expect((await replayLedger(ledger.trimEnd().split("\n"))).mismatches).toEqual([]);
});

test("a unit that is labelled too late leaves the open weekly issue, though GitHub fails at first", async () => {
  const weekly = async () => (await world.ok("author", "GET issues?labels=governance"))[0].body;
  const [unit] = await world.ok("author", "GET issues?labels=unit:case");
  expect(await weekly()).toContain(`#${unit.number} Carry out`);

  // The weekly issue's read, for more often than the client tries by itself, and then its write.
  const failures = [...Array(3).fill(/userContentEdits/), /proofgate:issue weekly/];
  const passOn = globalThis.fetch;
  const spy = vi.spyOn(globalThis, "fetch").mockImplementation(async (url, request) => {
    if (!failures[0]?.test(String(request?.body))) {
      return passOn(url, request);
    }
    failures.shift();
    return Response.json({ message: "Bad Gateway" }, { status: 502 });
  });
  onTestFinished(() => spy.mockRestore());

  await edit(unit, { labels: ["unit:case", "record:one_on_one"] });
  await world.push("main", { [CONFIG]: configWith(PROJECT, { records: RECORDS }) });
  expect(await weekly()).not.toContain("Carry out");
  expect(failures).toEqual([]);
});
