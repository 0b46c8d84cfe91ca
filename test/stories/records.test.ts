import { sql } from "kysely";
import { expect, test } from "vitest";
import { replayLedger } from "../../src/app/ledger/inspect.js";
import { runCli } from "../support/cli.js";
import { openTestDatabase } from "../support/database.js";
import { signIn } from "../support/sign-in.js";
import { unitBody } from "../support/story.js";
import { CONFIG, configWith, startWorld } from "../support/world.js";

const MARKER = "Zebrafinch";
const RETRO = `Observation: The import ran twice
Gap: Nothing stops a second run
Action: Add a lock to the importer
Owner: The data team
Success condition: A second import refuses to start`;
const HIRING = `Scorecard:\n- Coding: ${MARKER} found the race unaided\n\nRisk summary: ${MARKER} is new to SQL`;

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

async function served(path: string, root = "") {
  const headers = root === "" ? { cookie } : { authorization: `Bearer ${env.PROOFGATE_TOKEN}` };
  const response = await fetch(`${app}${root}/repos/${repo}${path}`, { headers });
  expect(response.status, path).toBe(200);
  return response.text();
}

test("a team without `records:` sees none of it, until it names a kind", async () => {
  const calls = await world.callsDuring(() => file("decision", "Context: The queue is slow"));
  const [early] = await world.ok("author", "GET issues?labels=record:decision");
  expect(calls).toEqual([]);
  expect(await served("")).not.toContain("Records");

  const records = {
    decision: { approvers: ["@reviewer"] },
    retro: {},
    one_on_one: {},
    hiring: { lane: "self" },
  };
  await world.push("main", { [CONFIG]: configWith([], { records }) });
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

  const { db } = await openTestDatabase(world.databaseUrl);
  const { rows } = await sql<{ content: string }>`
    select query_to_xml(format('select * from %I.%I', schemaname, tablename), false, true, '')
      as content
    from pg_tables where schemaname not in ('pg_catalog', 'information_schema')`.execute(db);
  const ledger = await served("/ledger/export.jsonl");
  const listed = await runCli(["records", "--json"], { env });
  const everything = [
    ...rows.map(({ content }) => content),
    JSON.stringify(followUps),
    ledger,
    listed.stdout,
    await served(`/records/${hiring.number}`, "/api/v1"),
    ...(await Promise.all(
      ["", "/records", `/records/${hiring.number}`, "/ledger"].map((path) => served(path)),
    )),
  ].join("\n");
  expect(JSON.stringify(rows)).toContain("The import ran twice");
  expect(everything).not.toMatch(new RegExp(MARKER, "i"));
  expect(JSON.parse(listed.stdout).records.slice(0, 2)).toMatchObject([
    { kind: "one_on_one", verdict: "REJECT", title: null },
    { kind: "hiring", verdict: "REJECT", title: null },
  ]);

  expect(ledger).toContain("record_decision");
  expect((await replayLedger(ledger.trimEnd().split("\n"))).mismatches).toEqual([]);
});

test("a unit that is labelled too late leaves the pages", async () => {
  const late = await world.openIssue({ title: MARKER, body: unitBody(), labels: ["unit:case"] });
  const { timeline } = JSON.parse(await served(`/units/${late.number}`, "/api/v1"));
  const pages = () => Promise.all([served(`/decisions/${timeline[0].sequence}`), served("")]);
  expect(String(await pages())).toContain(MARKER);

  await edit(late, { labels: ["unit:case", "record:hiring"] });
  expect(String(await pages())).not.toContain(MARKER);
});
