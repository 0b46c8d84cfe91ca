import { describe, expect, it } from "vitest";
import { readShipped } from "../../../src/app/doctor/shipped.js";
import { forEnterpriseServer } from "../../../src/app/scaffold/enterprise-server.js";
import { parseConfig } from "../../../src/model/config/parse.js";
import type { FileFacts } from "../../../src/model/doctor/facts.js";
import { checkoutExtras, fileFindings } from "../../../src/rules/doctor/files.js";

const shipped = await readShipped();
const BUNDLE = ".github/actions/proofgate/dist/index.mjs";
const GUARD_BUNDLE = ".github/actions/proofgate/dist/proofgate-guard.cjs";
const LAST_STEP = "          trusted-directory: trusted\n";
const GUARD = "github.actor == vars.PROOFGATE_ACTOR";

const COMMAND = "{ endpoint_id: e, check_method: make, artifacts_expected: [out] }";
const ADOPTED = "{ endpoint_id: ci, check_method: { github_check: test } }";

function config(rest = "", endpoint = "", first = COMMAND) {
  const endpoints = `[${first}, ${endpoint}]`;
  const projects = `projects: [{ project_id: p, vac_chains: [{ vac_id: v, endpoints: ${endpoints} }] }]`;
  return parseConfig(`${projects}\n${rest}`, { file: "proofgate.yml" });
}

const findingsOf = (changes: Partial<FileFacts>) =>
  fileFindings({ ...shipped, where: "on main", config: config(), ...changes }, shipped);

const faultsOf = (changes: Partial<FileFacts>) =>
  findingsOf(changes)
    .filter(({ status }) => status !== "ok")
    .map(({ id, status }) => `${status} ${id}`);

function edited(text: string, from: string, to: string) {
  expect(text).toContain(from);
  return text.replace(from, () => to);
}

const giving = (expression: string) => `${LAST_STEP}        env: { A: "\${{ ${expression} }}" }\n`;
const withJob = (job: string) => `jobs:\n  extra: ${job}\n`;
const KEYED_WITH_SECRET = `${shipped.workflow}        env: { A: "\${{ secrets.KEY }}" }\n`;

describe("the workflow", () => {
  const EXPOSED = ["failed workflow.isolated"];
  const UNDISPATCHABLE = ["failed workflow.dispatchable"];

  it.each<[string, string, string, string[]]>([
    ["a toolchain's step", "# Add the steps", "- uses: actions/setup-node@v6\n      #", []],
    ["the job's own token", LAST_STEP, giving("secrets.GITHUB_TOKEN"), []],
    ["a word that is no secret", LAST_STEP, `${LAST_STEP}      - run: cat secrets.txt\n`, []],
    ["a secret", LAST_STEP, giving("secrets.NPM"), EXPOSED],
    ["a secret in another case", LAST_STEP, giving("SECRETS['npm']"), EXPOSED],
    ["all secrets", LAST_STEP, giving("toJSON(secrets)"), EXPOSED],
    ["a secret behind braces", LAST_STEP, giving("format('{{0}}{0}', secrets.A)"), EXPOSED],
    ["a write", "contents: read", "contents: read\n  id-token: write", EXPOSED],
    ["write-all", "permissions:\n  contents: read", "permissions: write-all", EXPOSED],
    ["read-all", "permissions:\n  contents: read", "permissions: read-all", []],
    ["no permissions", "permissions:\n  contents: read", "", EXPOSED],
    [
      "the job's own write",
      "  checks:\n",
      "  checks:\n    permissions: { issues: write }\n",
      EXPOSED,
    ],
    ["a writable cache", "cache-mode: none", "", ["warning workflow.isolated"]],
    ["a kept token", "persist-credentials: false", "lfs: true", ["warning workflow.isolated"]],
    [
      "a called workflow that gets the commit and every secret",
      "jobs:\n",
      withJob(`{ uses: a/b/c.yml@v1, with: { ref: "\${{ inputs.commit }}" }, secrets: inherit }`),
      EXPOSED,
    ],
    [
      "a job with a secret and none of the code",
      "jobs:\n",
      withJob(`{ steps: [{ run: "notify \${{ secrets.CHAT }}" }] }`),
      [],
    ],
    ["another trigger", "workflow_dispatch:", "workflow_call:", UNDISPATCHABLE],
    ["a renamed input", "      commit:", "      sha:", UNDISPATCHABLE],
    [
      "one more needed input",
      "inputs:\n",
      "inputs:\n      a: { required: true }\n",
      UNDISPATCHABLE,
    ],
    [
      "one more with a default",
      "inputs:\n",
      "inputs:\n      a: { required: true, default: b }\n",
      [],
    ],
    ["another run name", "run-name: Proofgate", "run-name: CI", ["failed workflow.current"]],
    ["no commit under test", "inputs.commit", "github.sha", ["failed workflow.current"]],
    ["its job turned off", "!fromJSON(inputs.plan).keyed", "false", ["failed workflow.current"]],
    ["an older checkout", "fromJSON(inputs.plan).bisect", "false", ["warning workflow.current"]],
    ["broken YAML", "jobs:", "jobs: [", ["failed workflow.valid"]],
    ["no jobs", "jobs:", "job:", ["failed workflow.valid"]],
    ["the Action under test", "./trusted/.github", "./work/.github", ["failed action.trusted"]],
    [
      "a published Action",
      "./trusted/.github/actions/proofgate",
      "a/b@v1",
      ["unchecked action.current"],
    ],
  ])("with %s", (_, from, to, faults) => {
    expect(faultsOf({ workflow: edited(shipped.workflow, from, to) })).toEqual(faults);
  });

  it("with a secret for every job", () => {
    const workflow = `env: { A: "\${{ secrets.A }}" }\n${shipped.workflow}`;
    expect(faultsOf({ workflow })).toEqual(EXPOSED);
  });

  it("with aliases that never end", () => {
    const workflow = `a: &a [*a, *a]\n${shipped.workflow}`;
    expect(faultsOf({ workflow })).toEqual(["failed workflow.valid"]);
  });

  it.each<[string, string, string[]]>([
    ["as it comes", GUARD, []],
    ["turned around", "vars.PROOFGATE_ACTOR == github.actor", []],
    ["with a choice inside", `(a || b) && ${GUARD}`, []],
    ["gone", "true", EXPOSED],
    ["made optional", `true || ${GUARD}`, EXPOSED],
  ])("with keys, and its guard %s", (_, guard, faults) => {
    const workflow = edited(KEYED_WITH_SECRET, GUARD, guard);
    expect(faultsOf({ workflow }).slice(0, 1)).toEqual(faults);
  });
});

describe("the files", () => {
  const agents = config("agents: { chain: [claude] }");
  const keyed = config(
    "",
    "{ endpoint_id: k, check_method: make, artifacts_expected: [k], needs_keys: true }",
  );
  const adopting = (rest = "", endpoint = "") => ({
    config: config(rest, endpoint, ADOPTED),
    workflow: null,
    action_blobs: {},
  });
  const { [BUNDLE]: _, ...unbundled } = shipped.action_blobs;
  const { [GUARD_BUNDLE]: __, ...unguarded } = shipped.action_blobs;
  const agentWith = (from: string, to: string) => ({
    config: agents,
    agent_workflow: edited(shipped.agent_workflow, from, to),
  });

  it.each<[string, Partial<FileFacts>, string[]]>([
    ["as init writes them", {}, []],
    ["with CRLF", { workflow: shipped.workflow.replaceAll("\n", "\r\n") }, []],
    ["with no configuration", { config: null }, ["failed config.present"]],
    ["with a mistake in it", { config: config("gat: 1") }, ["failed config.valid"]],
    ["with an unread shared file", { config: config("_extends: a") }, ["unchecked config.extends"]],
    ["with no workflow", { workflow: null }, ["failed workflow.present"]],
    ["with adopted checks and no workflow", adopting(), []],
    ["with a command beside those", adopting("", COMMAND), ["failed workflow.present"]],
    [
      "with an operator beside those",
      adopting(
        "operators: [{ op_id: Tidy, mode_ids: [PIPELINE], acceptance_checks: [{ run: make }] }]",
      ),
      ["failed workflow.present"],
    ],
    [
      "with adopted checks and a workflow that may write",
      {
        config: adopting().config,
        workflow: edited(shipped.workflow, "contents: read", "contents: write"),
      },
      ["failed workflow.isolated"],
    ],
    ["with an ignored bundle", { action_blobs: unbundled }, ["failed action.present"]],
    [
      "with another bundle",
      { action_blobs: { ...unbundled, [BUNDLE]: "0" } },
      ["warning action.current"],
    ],
    ["with no guard", { action_blobs: unguarded }, ["warning action.current"]],
    ["too many to list", { action_blobs: { unread: "Too many." } }, ["unchecked action.current"]],
    ["with needs_keys and no key", { config: keyed }, ["warning workflow.keys"]],
    ["with needs_keys and a key", { config: keyed, workflow: KEYED_WITH_SECRET }, []],
    ["with no agents and no workflow for them", { agent_workflow: null }, []],
    ["with agents", { config: agents }, []],
    [
      "with agents alone",
      { config: agents, agent_workflow: null },
      ["failed agent_workflow.present"],
    ],
    ["with agents for anyone", agentWith(GUARD, "true"), ["failed agent_workflow.isolated"]],
    [
      "with agents that write",
      agentWith("contents: read", "contents: write"),
      ["failed agent_workflow.isolated"],
    ],
  ])("%s", (_name, changes, faults) => {
    expect(faultsOf(changes)).toEqual(faults);
  });

  it("for Enterprise Server are not told to add a key that it refuses", () => {
    const findings = findingsOf({ workflow: forEnterpriseServer(shipped.workflow) });
    expect(findings.filter(({ status }) => status !== "ok")).toMatchObject([
      { status: "warning", fix: expect.stringContaining("restore no cache") },
    ]);
  });

  it("of a checkout add only the faults that the default branch lacks", () => {
    const workflow = edited(shipped.workflow, "cache-mode: none", "");
    const local = findingsOf({ workflow, config: config("gat: 1"), action_blobs: {} });
    const extras = checkoutExtras(local, findingsOf({ workflow }));
    expect(extras).toMatchObject([
      { id: "config.valid", message: expect.stringMatching(/^In this checkout: /) },
    ]);
  });
});
