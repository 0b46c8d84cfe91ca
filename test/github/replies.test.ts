import { describe, expect, it } from "vitest";
import { z } from "zod";
import { graphql } from "../../src/github/graphql.js";
import { compareCommits } from "../../src/github/read/git.js";
import { hasSoleWriter } from "../../src/github/read/people.js";
import { readWorkflowRun } from "../../src/github/read/runs.js";
import { ensureCheck } from "../../src/github/write/checks.js";
import { addSubIssue } from "../../src/github/write/relations.js";
import { openRevert } from "../../src/github/write/revert.js";
import { grantToken, mockGitHub, replies } from "../support/mock-github.js";

const REPO = "/repos/acme/wiki";
const { api } = await mockGitHub();
grantToken();
await api.octokit.auth({ type: "installation" });

describe("a GraphQL reply with errors", () => {
  function answeredWith(...errors) {
    replies()
      .post("/graphql")
      .reply(200, { data: { rest: true }, errors });
    return graphql(api.octokit, "query { stack }", {}, z.unknown());
  }
  const hidden = (path) => ({ type: "FORBIDDEN", message: "Hidden", path: path.split(".") });

  it.each([
    "node.head.checkSuites.nodes.3.app",
    "node.pullRequest.headRepository",
    "node.pullRequest.closingIssuesReferences.nodes.0",
    "node.ref7.blockedBy.nodes.1",
    "node.mergeQueue",
  ])("is used without %s", async (path) => {
    expect(await answeredWith(hidden(path))).toEqual({ rest: true });
  });

  it.each([
    "node.head.checkSuites",
    "node.head.checkSuites.nodes.3",
    "node.head.status",
    "node.pullRequest.reviews.nodes.0",
    "node.pullRequest.comments.nodes.0",
    "node.ref7.blockedBy",
  ])("is not used without %s, which may hold an objection", async (path) => {
    await expect(answeredWith(hidden("node.mergeQueue"), hidden(path))).rejects.toThrow("Hidden");
  });

  it.each([
    { type: "RATE_LIMITED", message: "API rate limit exceeded" },
    { type: "RATE_LIMIT", message: "API rate limit already exceeded" },
    { type: "UNPROCESSABLE", message: "was submitted too quickly" },
    { type: "FORBIDDEN", message: "You have exceeded a secondary rate limit." },
  ])("waits after $type", async (error) => {
    await expect(answeredWith(error)).rejects.toMatchObject({ name: "RateLimited" });
  });
});

it("tells a revert that GitHub refuses from one that it fails to make", async () => {
  function revertMeeting(error) {
    replies()
      .post("/graphql")
      .reply(200, { data: null, errors: [error] });
    return openRevert(api, "PR_1", "Body");
  }

  expect(await revertMeeting({ type: "UNPROCESSABLE", message: "No" })).toEqual({ refusal: "No" });
  await expect(revertMeeting({ type: "SERVICE_UNAVAILABLE", message: "Busy" })).rejects.toThrow(
    "Busy",
  );
  await expect(revertMeeting({ message: "Something went wrong." })).rejects.toThrow("went wrong");
});

it("goes on without a sub-issue where the server has none", async () => {
  const calls = replies()
    .get(`${REPO}/issues/2/parent`)
    .reply(404)
    .get(`${REPO}/issues/2`)
    .reply(200, { id: 20 })
    .post(`${REPO}/issues/1/sub_issues`)
    .reply(404);

  await addSubIssue(api, 1, 2);

  expect(calls.isDone()).toBe(true);
});

it("takes it for a fault when GitHub.com lacks a field or the API version", async () => {
  const errors = [{ message: "No such field", extensions: { fieldName: "stack" } }];
  replies().post("/graphql").reply(200, { errors });
  await expect(graphql(api.octokit, "query { stack }", {}, z.unknown())).rejects.toThrow("No such");

  const unknown = { message: "Bad Request", errors: "X-GitHub-API-Version is not supported" };
  replies().get(`${REPO}/actions/runs/1`).reply(400, unknown);
  await expect(readWorkflowRun(api, 1)).rejects.toMatchObject({ status: 400 });
});

it("does not take any other refusal of a comparison for a large diff", async () => {
  replies().get(`${REPO}/compare/a...b`).reply(422, { message: "Validation Failed" });
  await expect(compareCommits(api, "a", "b")).rejects.toMatchObject({ status: 422 });
});

it("does not take a comparison with no list of files for an empty change", async () => {
  const comparison = { merge_base_commit: { sha: "a" }, behind_by: 0, commits: [] };
  replies().get(`${REPO}/compare/a...b`).reply(200, comparison);
  expect(await compareCommits(api, "a", "b")).toMatchObject({ has_all_files: false });
});

it("counts someone whose permissions are not given as a writer", async () => {
  const people = [{ type: "User", permissions: { push: true } }, { type: "User" }];
  replies().get(`${REPO}/collaborators?per_page=100`).reply(200, people);
  expect(await hasSoleWriter(api)).toBe(false);
});

it("writes the verdict though GitHub refuses its annotations", async () => {
  const annotation = { path: "a", line: 1, level: "failure", title: "t", message: "m" } as const;
  const calls = replies()
    .post(`${REPO}/check-runs`, ({ output }) => output.annotations.length === 50)
    .reply(422, { message: "Validation Failed" })
    .post(`${REPO}/check-runs`, (run) => run.conclusion && run.output.annotations.length === 0)
    .reply(201, { id: 7 })
    .patch(`${REPO}/check-runs/7`)
    .reply(400, { message: "Problems parsing JSON" });
  const check = {
    name: "proofgate",
    commit: "c",
    status: "completed",
    conclusion: "failure",
    title: "Failed",
    summary: "A test failed.",
    external_id: "1",
    details_url: null,
  } as const;

  await ensureCheck(api, { ...check, annotations: Array(51).fill(annotation) }, undefined);

  expect(calls.isDone()).toBe(true);
});
