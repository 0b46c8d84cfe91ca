import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { data, Evaluator, Lexer, Parser } from "@actions/expressions";
import { buildSync } from "esbuild";
import { load } from "js-yaml";
import { describe, expect, it } from "vitest";
import { forEnterpriseServer } from "../../src/app/scaffold/enterprise-server.js";
import { planInputs, runName } from "../../src/model/plan.js";
import { folderWith, planOf } from "../runner/support.js";

interface Step {
  uses?: string;
  with: Record<string, unknown>;
  env?: object;
}
interface Workflow extends Record<string, unknown> {
  on: { workflow_dispatch: { inputs: object } };
  concurrency: { group: string };
  jobs: Record<string, { if: string; steps: Step[] }>;
}

const source = readFileSync("templates/workflow.yml", "utf8");
const actionSource = readFileSync("action/action.yml", "utf8");
const workflow = load(source) as Workflow;
const steps = Object.values(workflow.jobs).flatMap((job) => job.steps);
const agentSource = readFileSync("templates/agent-workflow.yml", "utf8");
const ownWorkflow = (name: string) => readFileSync(`.github/workflows/${name}.yml`, "utf8");
const APP = "proofgate[bot]";

function evaluate(expression: string, contexts: object) {
  const { tokens } = new Lexer(expression.replace(/^\$\{\{|\}\}$/g, "")).lex();
  const parsed = new Parser(tokens, Object.keys(contexts), []).parse();
  const values = JSON.parse(JSON.stringify(contexts), data.reviver);
  return new Evaluator(parsed, values).evaluate().coerceString();
}

function fill(template: unknown, contexts: object) {
  return String(template).replace(/\$\{\{.*?\}\}/g, (expression) => evaluate(expression, contexts));
}

/** Bundled, because Node refuses the parser's JSON imports, which lack their attribute. */
function loadParser() {
  const outfile = join(folderWith(), "parser.cjs");
  const contents = `export * from "@actions/workflow-parser";
    export * from "@actions/workflow-parser/actions/action-parser";`;
  buildSync({ stdin: { contents, resolveDir: "." }, bundle: true, platform: "node", outfile });
  return createRequire(import.meta.url)(outfile);
}

describe("GitHub's own parser", () => {
  const { convertWorkflowTemplate, NoOperationTraceWriter, parseAction, parseWorkflow } =
    loadParser();

  it.each([
    ["checks", source, 2],
    ["agents", agentSource, 1],
    ["this project's CI", ownWorkflow("ci"), 1],
    ["this project's releases", ownWorkflow("release"), 4],
    ["checks on Enterprise Server", forEnterpriseServer(source), 2],
    ["agents on Enterprise Server", forEnterpriseServer(agentSource), 1],
  ])("accepts the workflow for %s", async (_, text, jobs) => {
    // This version of the parser is older than the key.
    const content = text.replace(/^cache-mode: none$/m, "");
    const { context, value } = parseWorkflow(
      { name: "w.yml", content },
      new NoOperationTraceWriter(),
    );
    const converted = value && (await convertWorkflowTemplate(context, value));

    expect(context.errors.getErrors()).toEqual([]);
    expect(converted?.jobs).toHaveLength(jobs);
  });

  it("accepts the Action", () => {
    const file = { name: "action.yml", content: actionSource };

    expect(parseAction(file, new NoOperationTraceWriter()).context.errors.getErrors()).toEqual([]);
  });
});

describe("the workflow", () => {
  const inputs = planInputs(planOf([{}]), "pull-7");

  it("takes the App's inputs, and is named and grouped by them", () => {
    expect(Object.keys(workflow.on.workflow_dispatch.inputs)).toEqual(Object.keys(inputs));
    expect(fill(workflow["run-name"], { inputs })).toBe(runName("run-1"));
    expect(fill(workflow.concurrency.group, { inputs })).toBe("proofgate-pull-7");
  });

  it("is the one that gates this project, with the Action from its own tree", () => {
    const expected = source.replaceAll("./trusted/.github/actions/proofgate", "./trusted/action");

    expect(ownWorkflow("proofgate")).toBe(expected);
  });

  it("gives code under test nothing to write with, and runs no script", () => {
    expect([workflow.permissions, workflow["cache-mode"]]).toEqual([{ contents: "read" }, "none"]);
    expect(source).not.toMatch(/secrets\.|\brun:/);
    const checkouts = steps.filter((step) => step.uses?.startsWith("actions/checkout@"));
    expect(checkouts.map((step) => step.with["persist-credentials"])).toEqual(Array(4).fill(false));
    expect(JSON.stringify(workflow.jobs["checks-with-keys"])).not.toContain("inputs.commit");
  });

  it("calls the default branch's copy of the Action, with inputs that it declares", () => {
    const declared = Object.keys((load(actionSource) as { inputs: object }).inputs);
    const calls = steps.filter((step) => step.uses === "./trusted/.github/actions/proofgate");

    expect(calls).toHaveLength(2);
    expect(declared).toEqual(
      expect.arrayContaining(calls.flatMap((step) => Object.keys(step.with))),
    );
  });

  it("fetches history only for pins", () => {
    const pinned = planInputs(planOf([{ pin: ["a"] }], { pin_commit: "b".repeat(40) }), "g");
    const depth = steps[0]?.with["fetch-depth"];

    expect([fill(depth, { inputs }), fill(depth, { inputs: pinned })]).toEqual(["1", "0"]);
  });

  it.each([
    [false, APP, APP, APP, ["checks"]],
    [true, APP, APP, APP, ["checks-with-keys"]],
    [true, "author", "author", APP, []],
    [true, APP, "author", APP, []],
    [true, APP, APP, undefined, []],
  ])("keyed %s, started by %s, re-run by %s, trusting %s", (keyed, actor, again, trusted, jobs) => {
    const contexts = {
      inputs: planInputs(planOf([{}], { keyed }), "g"),
      github: { actor, triggering_actor: again },
      vars: { PROOFGATE_ACTOR: trusted },
    };

    const started = Object.entries(workflow.jobs).filter(
      ([, job]) => evaluate(job.if, contexts) === "true",
    );

    expect(started.map(([name]) => name)).toEqual(jobs);
  });
});

describe("the agents' workflow", () => {
  const agents = load(agentSource) as Workflow;
  const job = agents.jobs.agent;
  const inputs = planInputs(planOf([]), "unit-7");

  it("is dispatched and named like the other, in groups of its own", () => {
    expect(Object.keys(agents.on.workflow_dispatch.inputs)).toEqual(Object.keys(inputs));
    expect(fill(agents["run-name"], { inputs })).toBe(runName("run-1"));
    expect(fill(agents.concurrency.group, { inputs })).toBe("proofgate-agent-unit-7");
  });

  it("has nothing to write with, and checks out no commit that it is given", () => {
    expect([agents.permissions, agents["cache-mode"]]).toEqual([{ contents: "read" }, "none"]);
    const checkouts = job.steps.filter((step) => step.uses?.startsWith("actions/checkout@"));
    expect(checkouts.map((step) => step.with["persist-credentials"])).toEqual([false, false]);
    expect(JSON.stringify(job)).not.toContain("inputs.commit");
  });

  it("gives keys to the Action alone, and declares each", () => {
    const [keyed, ...others] = job.steps.filter((step) => /secrets\./.test(JSON.stringify(step)));
    const declared = Object.keys((load(actionSource) as { inputs: object }).inputs);

    expect([keyed.uses, others]).toEqual(["./trusted/.github/actions/proofgate", []]);
    expect(Object.keys(keyed.env ?? {})).toEqual(String(keyed.with.keys).split(" "));
    expect(declared).toEqual(expect.arrayContaining(Object.keys(keyed.with)));
  });

  it.each([
    [APP, APP, APP, "true"],
    ["author", "author", APP, "false"],
    [APP, "author", APP, "false"],
    [APP, APP, undefined, "false"],
  ])("started by %s, re-run by %s, trusting %s", (actor, again, trusted, runs) => {
    const github = { actor, triggering_actor: again };

    expect(evaluate(job.if, { github, vars: { PROOFGATE_ACTOR: trusted } })).toBe(runs);
  });
});

it.each([source, agentSource])("on Enterprise Server, a step of its own uploads", (template) => {
  const text = forEnterpriseServer(template);

  expect(text).not.toMatch(/cache-mode|ubuntu-latest|checkout@v7|or to its caches/);
  for (const job of Object.values((load(text) as Workflow).jobs)) {
    expect(job.steps.slice(-2)).toMatchObject([
      { id: "proofgate", with: { upload: false } },
      { uses: "actions/upload-artifact@v3-node20" },
    ]);
  }
});
