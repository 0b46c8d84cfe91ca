import { mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, test, vi } from "vitest";
import { replayLedger } from "../../src/app/ledger/inspect.js";
import { runCli } from "../support/cli.js";
import type { Tree } from "../support/contract-descriptions.js";
import { agentPulls, openAgentUnit, reports, unitBody } from "../support/scripted-agent.js";
import { CONFIG, configWith, startWorld } from "../support/world.js";

const KEY = "model-key-of-no-known-shape";
const TOKEN = `ghp_${"a1".repeat(18)}`;

/** Where the scripted agents leave what they saw, and wait for a sign. */
const desk = mkdtempSync(join(tmpdir(), "agent-"));
afterAll(() => rmSync(desk, { recursive: true }));
const seen = (name: string) => readFileSync(join(desk, name), "utf8");
const told = (words: string) => `grep -q '${words}' "$PROOFGATE_BRIEF"`;

const commands = {
  learner: `cp "$PROOFGATE_BRIEF" ${desk}/brief
    { env; git config --list; cat .git/config; } > ${desk}/surroundings
    git push origin HEAD:refs/heads/by-the-agent > /dev/null 2>&1 || true
    echo "The key is $ANTHROPIC_API_KEY"
    if ${told("found only goodbye")}; then echo hello again > greeting.txt
    else echo goodbye > greeting.txt; echo 0.25 > "$PROOFGATE_COST"; fi
    ${reports({ TESTS_RUN: "all 212 tests pass", RISKS: "The key $ANTHROPIC_API_KEY is old." })}`,
  wayward: `cp "$PROOFGATE_BRIEF" ${desk}/brief
    if ${told("conflicts with the default branch")}; then echo "$(cat work/shared.txt), and the agent" > work/shared.txt
    elif ${told("Use blue")}; then
      printf '\\000\\377' > work/image.bin; echo 'echo hi' > work/run.sh; chmod +x work/run.sh
      mv work/old.txt work/new.txt; rm work/stale.txt; ln -s new.txt work/link; echo blue > work/shared.txt
      printf '// @ts-ignore\\nit.skip("x")\\n' >> work/code.ts
    elif ${told("outside the unit")}; then question='Which colour?'
    else
      echo x > elsewhere.txt; echo '# x' >> .github/workflows/proofgate.yml
      echo "token: ghp_$(printf 'a1%.0s' $(seq 18))" > work/settings.txt; ln -s ../../outside work/way-out
    fi
    ${reports({ QUESTION: "$question" })}`,
  idle: reports(),
  silent: "echo x > work/silent.txt",
  garbled: "echo x > work/garbled.txt; echo 'All done!' > .agent_result.md",
  slow: `touch ${desk}/started; until [ -f ${desk}/go ]; do sleep 0.1; done; echo x > slow.txt\n${reports()}`,
  hung: "echo x > work/hung.txt; sleep 600",
};

const endpoint = {
  endpoint_id: "greeting",
  paths: ["greeting.txt"],
  check_method: `env > ${desk}/check; grep hello greeting.txt || { echo "found only $(cat greeting.txt)"; exit 1; }`,
};

function config(endpoints: Tree[], more: Tree = {}) {
  const chain = {
    wayward: "wayward",
    mute: ["idle", "silent", "garbled"],
    slow: "slow",
    hung: "hung",
    default: "learner",
  };
  const budgets = { runs_per_hour: 50, usd_per_day: 500 };
  return configWith(endpoints, { agents: { commands, chain, budgets, ...more } });
}

const world = await startWorld({
  [CONFIG]: config([endpoint], { max_attempts: 3 }),
  "AGENTS.md": "Write short greetings.\n",
  "greeting.txt": "hello\n",
  "work/old.txt": "to be renamed\n",
  "work/stale.txt": "to be deleted\n",
  "work/shared.txt": "red\n",
  "work/code.ts": "// @ts-ignore: was here before\n",
});
const { app, repo, env } = world.rehearsal;
await world.ok("admin", "PUT /_sandbox/secrets/ANTHROPIC_API_KEY", { value: KEY });

async function api(path: string) {
  const headers = { authorization: `Bearer ${env.PROOFGATE_TOKEN}` };
  return (await fetch(`${app}/api/v1/repos/${repo}${path}`, { headers })).text();
}

const attemptsOf = async ({ number }: Tree) => JSON.parse(await api(`/units/${number}/attempts`));
const outcomesOf = async (unit: Tree) =>
  (await attemptsOf(unit)).attempts.map(({ outcome }: Tree) => outcome);
const hasBranch = async (name: string) =>
  (await world.call("author", `GET git/ref/heads/${name}`)).status === 200;

async function approvedUnit(fields: Tree) {
  const unit = await openAgentUnit(world, fields);
  await world.comment("reviewer", unit, "/approve");
  return unit;
}

/** Nothing of the agent's reached the repository. Gives the card. */
async function expectUnbelieved(unit: Tree, outcomes: string[]) {
  expect(await outcomesOf(unit)).toEqual(outcomes);
  expect(await hasBranch(`proofgate/unit-${unit.number}`)).toBe(false);
  return await world.card(unit);
}

describe("an outsider's unit, from the label to the merge", () => {
  const body = (objective: string) =>
    unitBody(objective, ["greeting.txt"], "### Notes\n\nSNEAK in the description");
  let unit: Tree;

  test("starts only on a writer's word, and on the plan as it was approved", async () => {
    unit = await world.openIssue(
      { title: "SNEAK in the title", body: body("The greeting is friendly.") },
      "outsider",
    );
    await world.act("admin", "PUT collaborators/outsider", { permission: "triage" });
    await world.act("outsider", `POST issues/${unit.number}/labels`, {
      labels: ["unit:case", "agent"],
    });
    await world.comment("outsider", unit, "SNEAK in a comment");
    await world.comment(
      "reviewer",
      unit,
      "> SNEAK in a comment\n\nKeep it lower case.\n\n/approve",
    );
    expect(await world.card(unit)).toContain(
      "counts only from a person with write access, and it came from `outsider`",
    );

    expect(await api("/status")).toContain("agent_waiting");
    await world.act("outsider", `DELETE issues/${unit.number}/labels/agent`);
    expect(await api("/status")).not.toContain("agent_waiting");

    await world.act("outsider", `PATCH issues/${unit.number}`, {
      body: body("The greeting is new."),
    });
    await world.comment("reviewer", unit, "/run Implement");
    expect(await world.card(unit)).toContain("The plan was edited after `reviewer` approved it.");
    expect(await outcomesOf(unit)).toEqual([]);
    expect(await api(`/units/${unit.number}/brief`)).toContain("its plan is not approved");
  });

  test("fails its evidence whatever it claims, then mends it from the log", async () => {
    await world.comment("reviewer", unit, `/approve`);
    const [pull] = await agentPulls(world, unit);
    const { attempts, ...view } = await attemptsOf(unit);

    expect(attempts).toMatchObject([
      { outcome: "committed", agent: "learner", cost_usd: 0.25, feedback: [] },
      {
        outcome: "committed",
        cost_usd: null,
        feedback: [{ kind: "evidence" }],
        pull_number: pull.number,
      },
    ]);
    expect(view).toMatchObject({ known_cost_usd: 0.25, attempts_of_unknown_cost: 1 });
    expect((await world.checkAt(attempts[0].commit.sha)).conclusion).toBe("failure");
    expect(pull.title).toBe("The greeting is new.");
    expect(pull.body).toMatch(/The agent claims:\n\n(?:>.*\n)*> - all 212 tests pass/);
    expect(await world.card(unit)).toContain("In all: $0.25, and 1 attempt of unknown cost.");
    expect(await world.merge(pull)).toBe(405);
  }, 120_000);

  test("told the agent nothing by the outsider but the approved plan", async () => {
    const printed = await runCli(["brief", `#${unit.number}`, "--json"], { env });
    for (const brief of [seen("brief"), JSON.parse(printed.stdout).brief]) {
      expect(brief).not.toContain("SNEAK");
      expect(brief).toContain("The greeting is new.");
      expect(brief).toContain("Keep it lower case.");
      expect(brief).toContain("Write short greetings.");
    }
  });

  test("gave the agent no token, and its key to nothing else", async () => {
    expect(seen("surroundings")).toContain(KEY);
    expect(seen("surroundings")).not.toMatch(/gh[spu]_|_TOKEN=.|extraheader|:\/\/[^/\s]+@/);
    expect(await hasBranch("by-the-agent")).toBe(false);

    const [pull] = await agentPulls(world, unit);
    const pages = (await world.runs()).map(({ html_url }) => fetch(html_url));
    const logs = await Promise.all(pages.map(async (page) => (await page).text()));
    const ledger = await api("/ledger/export");
    expect(ledger).toContain("is old.");
    expect(logs.join()).toContain("Run the agent");
    for (const text of [
      seen("check"),
      ...logs,
      ledger,
      pull.body,
      await world.card(unit),
      await world.card(pull),
    ]) {
      expect(text).not.toContain(KEY);
    }
  });

  test("merges on a person's approval, as an agent's pull request", async () => {
    const [pull] = await agentPulls(world, unit);
    await world.approve(pull);
    expect(await world.merge(pull)).toBe(200);
    expect(await world.card(unit)).toContain(`The agent's work was merged in #${pull.number}.`);
    expect(await api("/ledger/export")).toContain('"from_agent_run":true');
  }, 60_000);
});

test("no change, no result and a garbled one hand over along the chain, and end in a debug packet", async () => {
  const unit = await approvedUnit({ task: "mute" });
  const card = await expectUnbelieved(unit, ["no_change", "invalid_result", "invalid_result"]);
  const packet = await world.ok(
    "author",
    `GET issues/${/The debug packet is #(\d+)/.exec(card)?.[1]}`,
  );

  expect(card).toContain(
    "`idle` | **no change**. It said that the work is complete, and changed nothing.",
  );
  expect(card).toContain("`silent` | **no valid result**. The agent left no .agent_result.md.");
  expect(card).toContain("`garbled` | **no valid result**. STATUS is missing.");
  expect(packet.body).toContain("### Next pointer\n\nFinish the work by hand");
  const calls = await world.callsDuring(() =>
    world.act("author", `POST issues/${unit.number}/labels`, { labels: ["prio:low"] }),
  );
  expect(calls.filter(({ write }) => write)).toEqual([]);
  // A higher `max_attempts`, below, would let it go on.
  await world.act("author", `PATCH issues/${unit.number}`, { state: "closed" });
}, 180_000);

describe("an agent that breaks the rules, and is steered", () => {
  let unit: Tree;
  let pull: Tree;

  test("is refused for each, and as the fourth failure in a row opens the breaker", async () => {
    await world.push("main", { [CONFIG]: config([]) });
    unit = await approvedUnit({ task: "wayward" });
    const card = await expectUnbelieved(unit, ["refused"]);

    expect(card).toContain("`elsewhere.txt` is outside the unit's scope.");
    expect(card).toContain("`.github/workflows/proofgate.yml` is part of the workflows");
    expect(card).toContain("Line 1 of `work/settings.txt` holds a credential");
    expect(card).toContain("`work/way-out` is a link to `../../outside`");
    expect(card).toContain("breaker");
    expect(card + (await api("/ledger/export"))).not.toContain(TOKEN);
  }, 120_000);

  test("closes the breaker in its trial run, and its question waits for a writer", async () => {
    await world.advance(16 * 60);
    await world.comment("outsider", unit, "Use blue. SNEAK");

    expect(await expectUnbelieved(unit, ["refused", "question"])).toContain("> Which colour?");
    expect(JSON.parse(await api("/agents")).state).toBe("idle");
  });

  test("has its change committed as git saw it, once, though calls fail and events repeat", async () => {
    await world.faults({ fail_requests: 0.15, duplicate_webhooks: 1, seed: 1 });
    await world.comment("reviewer", unit, "Use blue.");
    await world.faults({});
    const pulls = await agentPulls(world, unit);
    [pull] = pulls;
    await world.checkOut(pull.head.ref);

    expect(pulls).toHaveLength(1);
    expect(await world.git("rev-list", "--count", `${pull.base.sha}..HEAD`)).toBe("1");
    expect((await world.git("diff", "--summary", "HEAD^")).split(/\n ?/)).toEqual([
      "create mode 100644 work/image.bin",
      "create mode 120000 work/link",
      "rename work/{old.txt => new.txt} (100%)",
      "create mode 100755 work/run.sh",
      "delete mode 100644 work/stale.txt",
    ]);
    expect([...readFileSync(join(world.clone, "work/image.bin"))]).toEqual([0, 255]);
    expect(pull.body).toContain("**It added 1 type suppression:** `work/code.ts:2`");
    expect(pull.body).toContain("**It added 1 skipped test:** `work/code.ts:3`");
  }, 180_000);

  test("takes a writer's review and a conflict together, without forcing the branch", async () => {
    const review = (who: string, body: string) =>
      world.act(who, `POST pulls/${pull.number}/reviews`, { event: "REQUEST_CHANGES", body });
    const before = await world.headOf(pull);
    await world.comment("admin", unit, "/pause");
    await review("outsider", "SNEAK in a review");
    expect(await world.card(unit)).toContain("The agent's change is in");
    await review("reviewer", "Name it better.");
    await world.comment("admin", pull, "/reject Too terse.\n\n> SNEAK, quoted\n\nSay more.");
    expect(await world.card(unit)).toContain("starts by itself when nothing holds it back");
    await world.push("main", { "work/shared.txt": "green\n" });
    await world.comment("admin", unit, "/resume");
    await world.checkOut(pull.head.ref);

    expect(seen("brief")).toMatch(/Name it better\.[\s\S]*\+blue/);
    expect(seen("brief")).toMatch(/Too terse\.\s+Say more\./);
    expect(seen("brief")).not.toContain("SNEAK");
    expect(await world.card(unit)).toContain("rejected the change. And 1 more.");
    expect(await world.git("rev-parse", "HEAD^1")).toBe(before);
    expect(await world.git("show", "HEAD:work/shared.txt")).toBe("green, and the agent");
    expect([...readFileSync(join(world.clone, "work/image.bin"))]).toEqual([0, 255]);
    expect(await world.ok("author", `GET pulls/${pull.number}`)).toMatchObject({
      mergeable: true,
      body: expect.stringMatching(/Attempt 4.*takes the place of the attempts above/s),
    });
  }, 120_000);

  test("leaves a person's commit alone, and stops when its pull request is closed", async () => {
    const head = await world.push(pull.head.ref, { "work/shared.txt": "by hand\n" });
    await world.push("main", { "work/shared.txt": "yellow\n" });
    expect(await world.card(unit)).toContain("holds a person's commit");
    expect(await world.headOf(pull)).toBe(head);

    await world.act("reviewer", `PATCH pulls/${pull.number}`, { state: "closed" });
    expect(await world.card(unit)).toContain("or comment `/run Implement` to start afresh");
    expect(await outcomesOf(unit)).toHaveLength(4);
  }, 60_000);
});

test("a change for a plan that was edited meanwhile is not used, even if no event told of the edit", async () => {
  const unit = await openAgentUnit(world, { task: "slow", may: ["slow.txt"] });
  await world.ok("reviewer", `POST issues/${unit.number}/comments`, { body: "/approve" });
  await vi.waitFor(() => statSync(join(desk, "started")), 60_000);
  await vi.waitFor(
    async () => expect(await world.card(unit)).toMatch(/\(\[run\].*\*\*running/),
    60_000,
  );
  await world.faults({ drop_webhooks: 1 });
  await world.ok("author", `PATCH issues/${unit.number}`, {
    body: unitBody("Something else is done.", ["slow.txt"]),
  });
  await world.faults({});
  writeFileSync(join(desk, "go"), "");
  await world.settle();
  expect(await expectUnbelieved(unit, ["outdated"])).toContain("The plan was edited while it ran.");
  // At autonomy 2, below, it would start again.
  await world.act("author", `PATCH issues/${unit.number}`, { state: "closed" });
}, 180_000);

test("an agent that hangs is ended, and at autonomy 2 `/run Implement` alone starts it", async () => {
  await world.push("main", { [CONFIG]: config([], { timebox_minutes: 0.01, autonomy: 2 }) });
  const unit = await openAgentUnit(world, { labels: ["unit:case", "task:hung", "mode:contact"] });
  await world.comment("author", unit, "/run Implement");
  expect(await world.lastReply(unit)).toContain("`Implement` is not legal in CONTACT");

  await world.act("author", `DELETE issues/${unit.number}/labels/mode:contact`);
  await world.comment("author", unit, "/run Implement");
  expect(await expectUnbelieved(unit, ["timed_out"])).toContain("**ran past a limit**");
}, 120_000);

test("every decision along the way replays from the ledger", async () => {
  const ledger = await api("/ledger/export");
  expect(ledger).toContain('"kind":"handback_decision"');
  expect(ledger).toContain('"kind":"loop_decision"');
  expect((await replayLedger(ledger.trimEnd().split("\n"))).mismatches).toEqual([]);
});
