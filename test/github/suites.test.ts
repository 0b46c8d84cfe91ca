import { describe, expect, it } from "vitest";
import { readCommitChecks } from "../../src/github/read/checks.js";
import { grantToken, mockGitHub, replies } from "../support/mock-github.js";

const { api } = await mockGitHub();
grantToken();
await api.octokit.auth({ type: "installation" });

let lastId = 0;
const page = (nodes, next = null) => ({
  nodes,
  pageInfo: { hasNextPage: next !== null, endCursor: next },
});
const runs = (conclusion, next = null) =>
  page([{ databaseId: ++lastId, name: "test", conclusion, url: "u", completedAt: null }], next);

/** A workflow run with one job, from words such as "ci push FAILURE". */
function suite(words, next = null) {
  const [file, event, conclusion] = words.split(" ");
  const workflow = { resourcePath: `/acme/wiki/actions/workflows/${file}.yml` };
  return {
    id: `CS_${++lastId}`,
    databaseId: lastId,
    app: { slug: "github-actions" },
    workflowRun: { event, workflow },
    checkRuns: runs(conclusion, next),
  };
}

function commitWith(checkSuites) {
  const object = { oid: "c", tree: { oid: "t" }, own: { nodes: [] }, checkSuites, status: null };
  return { data: { node: { object } } };
}

async function read() {
  const { others, complete } = await readCommitChecks(api, "c");
  return { states: others.map(({ state }) => state).join(" "), complete };
}

describe("jobs of one name on a commit", () => {
  it.each([
    ["a later run replaces an earlier", ["ci push FAILURE", "ci push SUCCESS"], "success"],
    ["another workflow's does not", ["ci push FAILURE", "docs push SUCCESS"], "failure success"],
    ["nor another event's", ["ci pull_request FAILURE", "ci push SUCCESS"], "failure success"],
    ["nor a skipped one", ["ci push FAILURE", "ci push SKIPPED"], "failure"],
    ["one that ran is enough", ["ci push SUCCESS", "ci pull_request SKIPPED"], "success"],
    ["a skipped one alone is told", ["ci push SKIPPED"], "skipped"],
    ["Proofgate's own are left out", ["proofgate workflow_dispatch SUCCESS"], ""],
  ])("%s", async (_, suites, states) => {
    replies()
      .post("/graphql")
      .reply(200, commitWith(page(suites.map((words) => suite(words)))));
    expect(await read()).toEqual({ states, complete: true });
  });
});

it("finds a failure on a later page of suites, and of a suite's runs", async () => {
  const after =
    (cursor) =>
    ({ variables }) =>
      variables.after === cursor;
  replies()
    .post("/graphql")
    .reply(200, commitWith(page([suite("ci push SUCCESS")], "suites")))
    .post("/graphql", after("suites"))
    .reply(200, commitWith(page([suite("ci push SUCCESS", "runs")])))
    .post("/graphql", after("runs"))
    .reply(200, { data: { node: { checkRuns: runs("FAILURE") } } });

  expect(await read()).toEqual({ states: "failure", complete: true });
});

it("stops at twenty more pages, and says that there is more", async () => {
  const calls = replies()
    .post("/graphql")
    .times(21)
    .reply(200, commitWith(page([], "more")));

  expect(await read()).toEqual({ states: "", complete: false });
  expect(calls.isDone()).toBe(true);
});
