import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { sql } from "kysely";
import { afterAll, afterEach, expect, test } from "vitest";
import { verifyLedger } from "../../../src/app/ledger/inspect.js";
import { subjectIn, subjectKey } from "../../../src/model/subject.js";
import { appendEntry } from "../../../src/store/ledger.js";
import { json } from "../../../src/store/values.js";
import { accessibilityFaults, startBrowser } from "../../support/browser.js";
import { openTestDatabase } from "../../support/database.js";
import { decisionEntry } from "../../support/ledger.js";
import { signIn } from "../../support/sign-in.js";
import { unitBody } from "../../support/story.js";
import { CONFIG, configWith, startWorld } from "../../support/world.js";

const MARKUP = '<img src=x onerror="alert(1)" id=planted>';
const LONG = "x".repeat(120);

// The check waits while this file exists, so that a run can be seen under way.
const folder = mkdtempSync(join(tmpdir(), "pages-"));
const brake = join(folder, "brake");
afterAll(() => rmSync(folder, { recursive: true }));

const check = `while [ -e ${brake} ]; do sleep 0.1; done; cat greeting.txt; grep -q hello greeting.txt`;
const endpoints = [{ endpoint_id: "greeting", check_method: check }];
const browser = await startBrowser();
const world = await startWorld({ [CONFIG]: configWith(endpoints), "greeting.txt": "hello\n" });
const { app, repo } = world.rehearsal;
const base = `/repos/${repo}`;

const unit = await world.openIssue({
  title: `Unit ${MARKUP}`,
  labels: ["unit:case"],
  body: unitBody({ Project: "app" }),
});
const pull = await world.openPull(
  "reword",
  { "greeting.txt": `Error: ${MARKUP} ${LONG}\n`, [`${MARKUP}${LONG}.txt`]: "new\n" },
  { title: `Pull ${MARKUP} ${LONG}`, body: `Unit: #${unit.number}` },
);
const details = new URL((await world.checkAt(await world.headOf(pull))).details_url).pathname;

const page = await browser.newPage({ baseURL: app });
page.setDefaultTimeout(60_000);
const complaints: string[] = [];
page.on("pageerror", ({ message }) => complaints.push(message));
page.on("console", (line) => {
  if (line.text().includes("Content Security Policy")) {
    complaints.push(line.text());
  }
});
afterEach(() => expect(complaints.splice(0)).toEqual([]));

const shown = () => page.locator("main").innerText();
const follow = (name: string | RegExp) => page.getByRole("link", { name }).first().click();
const heading = (name: string | RegExp) => page.getByRole("heading", { name }).first().waitFor();
const rule = (name: string) => page.locator(".rule", { has: page.getByRole("heading", { name }) });

async function expectSoundPage() {
  await page.waitForLoadState();
  await page.evaluate("for (const each of document.querySelectorAll('details')) each.open = true");
  expect(await page.locator("#planted, [style], style, script:not([src])").count()).toBe(0);
  await page.setViewportSize({ width: 1280, height: 800 });
  await page.emulateMedia({ colorScheme: "light" });
  expect(await accessibilityFaults(page)).toEqual([]);
  await page.setViewportSize({ width: 360, height: 740 });
  await page.emulateMedia({ colorScheme: "dark" });
  expect(await accessibilityFaults(page, ["color-contrast", "link-in-text-block"])).toEqual([]);
  expect(await page.evaluate("document.documentElement.scrollWidth")).toBeLessThanOrEqual(360);
  for (const column of await page.locator(".row > div, .rule > div").all()) {
    expect((await column.boundingBox())?.width).toBeGreaterThan(240);
  }
}

async function ownRepository() {
  const { db } = await openTestDatabase(world.databaseUrl);
  return {
    db,
    repository: await db.selectFrom("repositories").selectAll().executeTakeFirstOrThrow(),
  };
}

test("a check's Details link leads, through sign-in, to each rule and the facts that it saw", async () => {
  await page.goto(details);
  await follow("Sign in with GitHub");
  await page.getByRole("button", { name: "admin" }).click();
  await heading(/^REJECT/);
  await expectSoundPage();

  expect(await page.locator("h1").innerText()).toContain(MARKUP);
  expect(await rule("Evidence").innerText()).toMatch(/broken.*endpoint_failed.*Next step/s);
  expect(await rule("Evidence").locator("pre").innerText()).toContain(MARKUP);
  expect(await rule("Content").innerText()).toContain(`${MARKUP}${LONG}.txt`);
  expect(await rule("Approval").innerText()).toMatch(/waiting.*Nobody has approved/s);

  await follow("see the run");
  await heading("Manifest");
  await expectSoundPage();
  expect(await page.locator("samp").innerText()).toContain(MARKUP);
});

test.each([
  ["/", `Pull ${MARKUP}`],
  [base, `Unit ${MARKUP}`],
  [`${base}/projects/app`, "Flakiness: 1 of 2 runs failed"],
  [`${base}/units/${unit.number}`, "Evidence verified"],
  [`${base}/runs`, `Pull request #${pull.number}`],
  [`${base}/ledger`, "endpoint_failed"],
  [`${base}/ledger/verify`, "The chain is sound"],
  [`${base}/policy`, "endpoint_id: greeting"],
  [`${base}/runs/none`, "There is no such page"],
])(
  "%s is accessible in light and dark, fits a phone, and keeps markup as text",
  async (path, words) => {
    const reply = await page.goto(path);
    expect(reply?.headers()["content-security-policy"]).toMatch(/^default-src 'none'(?!.*unsafe)/);
    await expectSoundPage();
    expect(await shown()).toContain(words);
  },
);

test("an old decision shows what it was then and what it is now", async () => {
  await world.approve(pull);
  await page.goto(details);
  expect(await shown()).toMatch(/Then.*Now/s);
  expect(await rule("Approval").innerText()).toMatch(/waiting\s+now\W+met/);
  await follow("see its rules");
  await heading(/^The rules$/);
  expect(await rule("Approval").innerText()).toMatch(/reviewer approved \w{7}. It counts/);
});

test("a running run's page updates by itself, with no reload", async () => {
  writeFileSync(brake, "");
  try {
    await world.ok("reviewer", `POST issues/${pull.number}/comments`, { body: "/run" });
    const running = page.getByRole("row").filter({ hasText: "running" });
    await expect
      .poll(() => page.goto(`${base}/runs`).then(() => running.count()), {
        timeout: 60_000,
        interval: 500,
      })
      .toBe(1);
    await running.getByRole("link").first().click();
    await page.getByLabel("Pause updates").waitFor();
    await expectSoundPage();
    await page.evaluate("window.sameDocument = true");
  } finally {
    rmSync(brake);
  }
  await heading("Manifest");
  expect(await page.getByRole("status").innerText()).toContain("Its result is FAIL");
  expect(await page.evaluate("window.sameDocument")).toBe(true);
});

test("a draft policy is tried on past decisions, and an invalid one is kept with its errors", async () => {
  async function tryDraft(draft: string) {
    await page.locator("textarea").fill(draft);
    await page.getByRole("button", { name: "Try it" }).click();
  }
  await page.goto(`${base}/policy`);
  await tryDraft(await page.locator("textarea").inputValue());
  await heading("The draft would change none of 1 past decision");

  await tryDraft(configWith(endpoints, { gate: { forbidden: ["greeting.txt"] } }));
  await heading("The draft would change 1 of 1 past decision");
  expect(await shown()).toContain("gains scope_forbidden");

  const invalid = `\ngaet: </textarea>${MARKUP}`;
  await tryDraft(invalid);
  await heading("The draft is invalid");
  expect(await shown()).toMatch(/Line 2: .*gaet/);
  expect(await page.locator("textarea").inputValue()).toBe(invalid);
});

test("a parked job shows its error, and only someone who may operate can retry it", async () => {
  const { db, repository } = await ownRepository();
  const own = subjectIn(repository, "pull", pull.number);
  const foreign = { ...own, repository_id: repository.id + 1000 };
  for (const subject of [own, foreign]) {
    const last_error = subject === own ? MARKUP : "another repository's error";
    const { installation_id } = subject;
    const job = { key: subjectKey(subject), subject: json(subject), installation_id, last_error };
    await db
      .insertInto("jobs")
      .values({
        ...job,
        ticket: crypto.randomUUID(),
        state: "parked",
        urgent: true,
        again: false,
        attempts: 5,
      })
      .execute();
  }
  const headers = { cookie: (await signIn(app, "outsider")).cookie };
  const readersPage = await (await fetch(`${app}/operations`, { headers })).text();
  expect(readersPage).not.toContain("/operations/retry");
  const csrf = /name="csrf" value="(\w+)"/.exec(readersPage)?.[1] ?? "";
  const body = new URLSearchParams({ csrf, key: subjectKey(own) });
  expect((await fetch(`${app}/operations/retry`, { method: "POST", headers, body })).status).toBe(
    404,
  );

  await page.goto("/operations");
  await db.deleteFrom("jobs").where("key", "=", subjectKey(foreign)).execute();
  await expectSoundPage();
  expect(await shown()).toContain(MARKUP);
  expect(await shown()).not.toContain("another repository");
  await page.getByRole("button", { name: "Retry" }).click();
  await page.getByText("A job that keeps failing is parked here").waitFor();
});

test("the ledger is filtered, paged and exported, no cell is a formula, and tampering shows", async () => {
  const { db, repository } = await ownRepository();
  const actors = ["=1+1", "+1", "-1", "@SUM(A1)", "\t=1", " =1", 'a";=1', "a\n=1"];
  for (let count = 0; count < 51; count += 1) {
    const actor = actors[count] ?? "author";
    await appendEntry(db, {
      ...decisionEntry(),
      repository_id: repository.id,
      subject: "pull:999",
      actor,
    });
  }
  async function download(name: string) {
    const [file] = await Promise.all([page.waitForEvent("download"), follow(name)]);
    return readFileSync(await file.path(), "utf8");
  }

  await page.goto(`${base}/ledger`);
  await page.getByLabel("Subject").fill("pull:999");
  await page.getByLabel("Subject").press("Enter");
  await page.waitForURL(/subject=/);
  expect(await page.locator("tbody tr").count()).toBe(50);
  await follow("Older");
  await page.waitForURL(/before=/);
  expect(await page.locator("tbody tr").count()).toBe(1);

  const rows = parse<{ actor: string }>(await download("Export as CSV"), { columns: true });
  expect(rows).toHaveLength(51);
  const cells = rows.map(({ actor }) => actor).reverse();
  expect(cells.slice(0, 9)).toEqual([
    "'=1+1",
    "'+1",
    "'-1",
    "'@SUM(A1)",
    "\t'=1",
    "' =1",
    "a\";'=1",
    "a\n'=1",
    "author",
  ]);
  const report = await verifyLedger((await download("Export as JSON Lines")).trimEnd().split("\n"));
  expect(report.entries).toBeGreaterThan(51);
  expect(report.mismatches).toEqual([]);

  await sql`alter table ledger_entries disable trigger append_only;
    update ledger_entries set body = replace(body, '=1+1', 'author') where body like '%=1+1%'`.execute(
    db,
  );
  await follow("Verify the chain");
  await heading("The chain is broken");
  expect(await shown()).toContain("does not match its hash");
});

test.each([
  [`${base}/ledger?before=soon`, 400, "before must be a whole number"],
  [`${base}/ledger?subject=%00`, 200, "No entry matches"],
  [`${base}/runs?subject=pull:0`, 200, "No run yet"],
  [`${base}/runs/%00`, 404, "no such page"],
  [`${base}/units/99999999999`, 404, "no such page"],
  [`${base}/units/${pull.number}`, 404, "no such page"],
  [`${base}/decisions/9999`, 404, "no such page"],
  [`${base}/projects/none`, 404, "no such page"],
])("%s is answered with %i", async (path, status, words) => {
  const reply = await page.request.get(path);
  expect([reply.status(), await reply.text()]).toEqual([status, expect.stringContaining(words)]);
});
