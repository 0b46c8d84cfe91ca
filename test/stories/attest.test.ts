import { load } from "js-yaml";
import { expect, test } from "vitest";
import type { Tree } from "../support/contract-descriptions.js";
import { CONFIG, configWith, startWorld } from "../support/world.js";

const endpoints = [
  { endpoint_id: "drill", check_method: { manual: "Restore" }, runbook_refs: ["RUNBOOK.md#steps"] },
  {
    endpoint_id: "looks-right",
    check_method: { manual: "Look at it" },
    on_pull_request: true,
    paths: ["ui/**"],
  },
  { endpoint_id: "ci", check_method: { github_check: "ci" }, on_pull_request: false },
];
const world = await startWorld({
  [CONFIG]: `# Ours\n${configWith(endpoints)}`,
  "RUNBOOK.md": "# Steps\n",
});

const UNIT = {
  labels: ["unit:case"],
  body: "Objective: Backups restore\nNext pointer: Run the drill",
};
const FIELDS = `
Objective: Restore last night's backup
Decision or status: Restored in 12 minutes
Next pointer: Repeat in March
Trace links: https://example.com/drills/4`;

async function frontier(): Promise<Tree> {
  const [{ body }] = (await world.ok("author", "GET issues?per_page=100")).filter(
    ({ title }: Tree) => title === "Frontier",
  );
  return body;
}

const drillOn = async (unit: Tree) =>
  (await world.card(unit)).split("\n").find((line) => line.includes("drill`"));

const plain = await world.openIssue({ body: "A plain issue" });

test.each([
  ["/evidence drill\nObjective: TBD", "Decision or status"],
  [`/evidence ci${FIELDS}`, "A machine checks `ci`"],
  [`/evidence dril${FIELDS}`, "Name one of `drill`, `looks-right`"],
  ["/drift", "It must name the endpoint"],
  ["/drift ci", "has no runbook"],
  ["/checkin ap", "Name one of `app`"],
  ["/promote", "not a unit"],
])("refusal %# shows the way forward", async (command, reason) => {
  await world.comment("reviewer", plain, command);
  expect(await world.lastReply(plain)).toContain(reason);
});

test("an attestation proves a manual endpoint and its unit; drift fails it until the runbook changes", async () => {
  const unit = await world.openIssue(UNIT);
  expect(await drillOn(unit)).toContain("WARN");
  await world.comment("outsider", unit, `/evidence drill${FIELDS}`);
  expect(await drillOn(unit)).toContain("WARN");
  await world.comment("reviewer", unit, `/EVIDENCE \`Drill\`${FIELDS}`);
  expect(await drillOn(unit)).toContain("PASS");

  await world.comment("reviewer", unit, "/drift drill step 2 names the old host");
  expect(await drillOn(unit)).toContain("FAIL");
  expect(await frontier()).toContain("runbook");
  const packets = await world.ok("author", "GET issues?labels=debug-packet");
  expect(packets.map(({ body }: Tree) => body)).toEqual([expect.stringContaining("the old host")]);

  await world.push("main", { "README.md": "Unrelated\n" });
  expect(await drillOn(unit)).toContain("FAIL");
  await world.push("main", { "RUNBOOK.md": "# Steps\nUse the new host.\n" });
  expect(await drillOn(unit)).toContain("PASS");

  await world.act("author", `PATCH issues/${unit.number}`, { state: "closed" });
  expect(await world.card(unit)).toContain("done");
  expect(await world.card(unit)).not.toContain("unproven");
});

test("a manual endpoint that gates a pull request is attested for one head", async () => {
  const pull = await world.openPull("restyle", { "ui/app.css": "a {}\n" });
  await world.approve(pull);
  expect(await world.card(pull)).toContain("/evidence looks-right");
  await world.comment("reviewer", pull, `/evidence looks-right${FIELDS}`);
  expect(await world.conclusion(pull)).toBe("success");

  await world.push("restyle", { "ui/app.css": "b {}\n" });
  await world.approve(pull);
  expect(await world.conclusion(pull)).toBe("action_required");
});

test("/promote opens one pull request, which adds the project and can be merged", async () => {
  const body = `${UNIT.body}\nMay change: backups/**\nArtifacts expected: backups/report.csv`;
  const unit = await world.openIssue({ ...UNIT, title: "Nightly @restores: café", body });
  await world.faults({ fail_requests: 0.3, seed: 4 });
  await world.comment("reviewer", unit, "/promote");
  await world.faults({});
  await world.comment("reviewer", unit, "/promote");
  expect(await world.lastReply(unit)).toContain("already adds");

  const opened = await world.ok("author", "GET pulls");
  const [pull, ...twins] = opened.filter(({ user }: Tree) => user.type === "Bot");
  expect(twins).toEqual([]);
  await world.comment("reviewer", pull, `/evidence looks-right${FIELDS}`);
  await world.approve(pull);
  expect(await world.merge(pull)).toBe(200);

  await world.checkOut("main");
  const source = await world.git("show", `HEAD:${CONFIG}`);
  expect(source).toMatch(/^# Ours/);
  expect((load(source) as Tree).projects[1]).toMatchObject({
    project_id: "nightly-restores-cafe",
    repo_paths: ["backups/**"],
    vac_chains: [{ endpoints: [{ artifacts_expected: ["backups/report.csv"] }] }],
  });
});

test("a runbook that leaves the default branch is missed at once, with no run", async () => {
  await world.push("main", { "RUNBOOK.md": null });
  expect(await frontier()).toContain("RUNBOOK.md is not in the repository");
  await world.push("main", { "RUNBOOK.md": "# Steps\n" });
  expect(await frontier()).not.toContain("is not in the repository");
});

test("so is a prerequisite of endpoints that are never run", async () => {
  const chain = { vac_id: "main", endpoints, prerequisites: ["backups/", "The VPN is up."] };
  const projects = [{ project_id: "app", vac_chains: [chain] }];
  await world.push("main", { [CONFIG]: configWith([], { projects }) });
  expect(await frontier()).toContain("The prerequisite backups/ is not there");
  await world.push("main", { "backups/list.txt": "one\n" });
  expect(await frontier()).not.toContain("The prerequisite");
});
