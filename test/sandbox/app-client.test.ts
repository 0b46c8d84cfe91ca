import { pino } from "pino";
import { expect, it } from "vitest";
import { connectGitHub } from "../../src/github/client.js";
import { readCommitChecks } from "../../src/github/read/checks.js";
import {
  compareCommits,
  readPullFiles,
  readSharedFile,
  readTree,
} from "../../src/github/read/git.js";
import {
  listDeliveries,
  listInstallations,
  listRepositories,
} from "../../src/github/read/installations.js";
import { findMarkedIssue, readIssue } from "../../src/github/read/issue.js";
import { readMergeGroup } from "../../src/github/read/merge-group.js";
import { readOverview } from "../../src/github/read/overview.js";
import { hasSoleWriter, isTeamMember, readPushes, readRole } from "../../src/github/read/people.js";
import { readPolicyFiles } from "../../src/github/read/policy-files.js";
import { readPull } from "../../src/github/read/pull.js";
import { ensureCheck } from "../../src/github/write/checks.js";
import { createComment, thumbUp } from "../../src/github/write/comments.js";
import { redeliver } from "../../src/github/write/deliveries.js";
import { addLabel, createIssue, removeLabel } from "../../src/github/write/issues.js";
import { mergePull } from "../../src/github/write/merge.js";
import { startHarness } from "./harness.js";

const { sandbox, ok, graphql, openPull, check, webhooks } = await startHarness();
const github = await connectGitHub({
  appId: Number(sandbox.env.APP_ID),
  privateKey: sandbox.env.PRIVATE_KEY,
  webhookSecret: sandbox.env.WEBHOOK_SECRET,
  apiUrl: `${sandbox.api}/api/v3`,
  log: pino({ level: "silent" }),
  onCall: () => undefined,
});
const [installation] = await listInstallations(await github.as());
const [repository] = await listRepositories(await github.as(installation.id), installation.id);
const api = await github.repository(repository);
const LONG_AGO = "2000-01-01T00:00:00.000Z";

it("serves the App's own client an issue", async () => {
  const { number } = await createIssue(api, { title: "Packet", body: "marker", labels: ["old"] });
  await addLabel(api, number, "unit:sprint");
  await removeLabel(api, number, "old");
  await createComment(api, number, "Card");
  const { issue, references } = await readIssue(api, number, [999]);

  expect(issue).toMatchObject({
    labels: ["unit:sprint"],
    author: { login: "proofgate[bot]" },
    comments: [{ ours: true }],
  });
  expect(references.get(999)).toEqual({ kind: "nothing" });
  expect(
    await findMarkedIssue(api, { author: "proofgate[bot]", since: LONG_AGO, marker: "marker" }),
  ).toMatchObject({ number });
});

it("serves it people and deliveries", async () => {
  const [delivery] = await listDeliveries(await github.as(), LONG_AGO);
  await redeliver(await github.as(), delivery.id);

  expect(await webhooks()).toMatchObject([{ guid: delivery.guid }]);
  expect(await readRole(api, "maintainer")).toBe("maintain");
  expect(await hasSoleWriter(api)).toBe(false);
  expect(await isTeamMember(api, "@acme/reviewers", "reviewer")).toBe(true);
});

it("serves it a pull request, from its diff to its merge group", async () => {
  const { number, node_id, head, base } = await openPull("feature/a", { body: "Closes #1" });
  await ok("reviewer", `POST pulls/${number}/reviews`, { event: "APPROVE" });
  await ok("author", `POST statuses/${head.sha}`, { context: "ci", state: "pending" });
  await check(head.sha, "failure", "other-app[bot]");

  expect(await mergePull(api, number, { method: "squash", head: head.sha })).toMatch(/proofgate/);
  await ensureCheck(
    api,
    {
      name: "proofgate",
      commit: head.sha,
      status: "completed",
      conclusion: "success",
      title: "Ready",
      summary: "All holds.",
      external_id: "1",
      details_url: sandbox.web,
      annotations: [{ path: "a", line: 1, level: "warning", title: "t", message: "m" }],
    },
    undefined,
  );
  const { pull, checks } = await readPull(api, number, [1]);
  await thumbUp(api, pull.reviews[0]);
  expect(pull).toMatchObject({
    head: head.sha,
    closing_issues: [1],
    reviews: [{ state: "approved", commit: head.sha }],
  });
  expect(checks).toMatchObject({
    own: [{ conclusion: "success" }],
    others: [{ app: "other-app" }, { name: "ci" }],
  });
  expect(await readCommitChecks(api, head.sha)).toEqual(checks);
  expect(await readPullFiles(api, number)).toEqual(
    (await compareCommits(api, base.sha, head.sha)).files,
  );
  expect(await readTree(api, head.sha)).toHaveLength(2);
  expect(await readPolicyFiles(api, head.sha)).toMatchObject({ config: null });
  expect(String(await readSharedFile(api, { ...api.at, path: "README.md" }))).toBe("one\ntwo\n");
  expect(await readPushes(api, { repository: sandbox.repo, branch: "feature/a" })).toMatchObject([
    { pusher: { login: "author" } },
  ]);

  await graphql(
    "author",
    `mutation { enqueuePullRequest(input: { pullRequestId: "${node_id}" }) { clientMutationId } }`,
  );
  const { group_heads } = await readOverview(api, LONG_AGO);
  expect(await readMergeGroup(api, { head: group_heads[0], base_ref: "main" })).toMatchObject({
    members: [number],
  });
});
