import { pino } from "pino";
import { expect, it, onTestFinished } from "vitest";
import { wantedAccess } from "../../src/app/doctor/shipped.js";
import { glanceAt } from "../../src/github/board/read.js";
import { createBoard, writeChanges } from "../../src/github/board/write.js";
import { connectGitHub } from "../../src/github/client.js";
import { readApp } from "../../src/github/doctor/app.js";
import { RateLimited } from "../../src/github/errors.js";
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
import { createBranch, treeOf } from "../../src/github/write/commits.js";
import { redeliver } from "../../src/github/write/deliveries.js";
import { addLabel, createIssue, removeLabel } from "../../src/github/write/issues.js";
import { mergePull } from "../../src/github/write/merge.js";
import { createTree } from "../../src/github/write/trees.js";
import { setUpChanges } from "../../src/rules/board/fields.js";
import { accessFindings } from "../../src/rules/doctor/access.js";
import { startHarness } from "./harness.js";

const { sandbox, ok, refusal, graphql, tip, commit, openPull, check, webhooks, violations } =
  await startHarness();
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
  expect(await readRole(api, { login: "maintainer" })).toBe("maintain");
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

async function withFaults(faults) {
  await ok("admin", "POST /_sandbox/faults", faults);
  onTestFinished(() => ok("admin", "POST /_sandbox/faults", {}));
}

it("names a private App, which GraphQL hides, at the cost of one call", async () => {
  const { number, head } = await openPull("private");
  await check(head.sha, "failure", "private-app[bot]");
  await check(head.sha, "success", "other-app[bot]");
  await ok("admin", "DELETE /_sandbox/requests");

  expect((await readPull(api, number, [])).checks.others).toMatchObject([
    { app: "private-app", state: "failure" },
    { app: "other-app", state: "success" },
  ]);
  expect(await ok("admin", "GET /_sandbox/requests")).toHaveLength(2);
});

it("keeps one workflow's failure beside another's pass, and leaves out its own runs", async () => {
  const workflow = (run) =>
    `on: workflow_dispatch\njobs: { test: { runs-on: any, steps: [{ run: "${run}" }] } }`;
  const files = { ci: workflow("false"), docs: workflow("true"), proofgate: workflow("false") };
  const head = await commit(
    "main",
    Object.fromEntries(
      Object.entries(files).map(([name, text]) => [`.github/workflows/${name}.yml`, text]),
    ),
  );
  for (const name of Object.keys(files)) {
    await ok("author", `POST actions/workflows/${name}.yml/dispatches`, { ref: "main" });
    await webhooks();
  }

  expect((await ok("author", "GET commits/main/check-runs")).total_count).toBe(3);
  expect((await readCommitChecks(api, head)).others).toMatchObject([
    { name: "test", app: "github-actions", state: "failure" },
    { name: "test", app: "github-actions", state: "success" },
  ]);

  await commit("main", { ".github/workflows/ci.yml": workflow("true") });
  await expect(createBranch(api, "stale", head)).rejects.toMatchObject({ status: 403 });
  await createBranch(api, "current", await tip("main"));
});

it("sees a base that GitHub changed by itself, and lets a locked review go unthanked", async () => {
  const lower = await openPull("lower");
  const { number } = await openPull("upper", { base: "lower" });
  await check(lower.head.sha);
  await ok("admin", `PUT pulls/${lower.number}/merge`, {});
  await ok("admin", "DELETE git/refs/heads/lower");
  await ok("reviewer", `POST pulls/${number}/reviews`, { event: "APPROVE" });
  await ok("admin", `PUT issues/${number}/lock`, {});

  const { pull } = await readPull(api, number, []);
  expect(pull).toMatchObject({ base_ref: "main", retargeted_at: expect.any(String) });
  await thumbUp(api, pull.reviews[0]);
  await expect(createComment(api, number, "Card")).rejects.toThrow("locked");
});

it("keeps a blocker in another repository apart from this one's numbers", async () => {
  const other = await ok("admin", "POST /orgs/acme/repos", { name: "other" });
  const blocker = await ok("admin", "POST /repos/acme/other/issues", { title: "Elsewhere" });
  const { number } = await ok("admin", "POST issues", { title: "Here" });
  await ok("admin", `POST issues/${number}/dependencies/blocked_by`, { issue_id: blocker.id });
  const blocking = async () => {
    const { issue } = await readIssue(api, number, []);
    return [issue.blocked_by, issue.blocked_elsewhere];
  };
  const selection = `/user/installations/${installation.id}/repositories/${other.id}`;

  await ok("admin", `PUT ${selection}`);
  expect(await blocking()).toEqual([[], true]);
  await ok("admin", `PATCH /repos/acme/other/issues/${blocker.number}`, { state: "closed" });
  expect(await blocking()).toEqual([[], undefined]);
  await ok("admin", `DELETE ${selection}`);
  expect(await blocking()).toEqual([[], true]);
});

it("finds the merge base of a diff that GitHub gives up on, and waits after a hasty post", async () => {
  const { number, head, base } = await openPull("large");
  await withFaults({ slow_diffs: 1, too_quickly: 1 });

  expect(await compareCommits(api, base.sha, head.sha)).toMatchObject({
    merge_base: base.sha,
    has_all_files: false,
  });
  expect(await readPullFiles(api, number)).toEqual([]);
  await expect(createComment(api, number, "Card")).rejects.toThrow(RateLimited);
});

it("builds a large tree in steps, and takes none twice after a rate limit", async () => {
  const base = await treeOf(api, await tip("main"));
  const file = (path, content) => ({ path, file: { mode: "100644", content } });
  const files = await readTree(api, base);
  const known = Array.from({ length: 250 }, (_, n) => ({ ...files[0], path: `copies/${n}` }));
  const edits = [
    file("README.md/inside", Buffer.from("\uFEFFtext\r\n")),
    { path: "README.md", file: null },
    ...[1, 2, 3].map((n) => file(`large/${n}`, Buffer.alloc(900_000, String(n)))),
    ...[1, 2, 3, 4].map((n) => file(`binary/${n}`, Buffer.from([0, n]))),
  ];
  const made = new Map();
  const once = async (key, make) => made.get(key) ?? made.set(key, await make()).get(key);
  await withFaults({ rate_limit: 0.4, seed: 1 });
  await ok("admin", "DELETE /_sandbox/requests");

  let limits = -1;
  let tree = null;
  for (; tree === null; limits += 1) {
    tree = await createTree(api, base, edits, known, once).catch((error) => {
      expect(error).toBeInstanceOf(RateLimited);
      return null;
    });
  }

  expect(limits).toBeGreaterThan(1);
  expect(await ok("admin", "GET /_sandbox/requests")).toHaveLength(4 + 5 + limits);
  const listed = (await ok("author", `GET git/trees/${tree}?recursive=1`)).tree;
  expect(listed.filter(({ type }) => type === "blob")).toHaveLength(files.length + 257);
  expect(listed).toContainEqual(expect.objectContaining({ path: "README.md/inside", size: 9 }));

  await ok("admin", "POST /_sandbox/faults", {});
  const absent = [{ path: "absent", mode: "100644", sha: null }];
  expect(await refusal("app", "POST git/trees", { base_tree: base, tree: known })).toBe(422);
  expect(await refusal("app", "POST git/trees", { base_tree: base, tree: absent })).toBe(422);
});

// Last, since the client remembers what the server lacks.
it("does without what Enterprise Server lacks, and learns each thing once", async () => {
  const { number } = await openPull("enterprise");
  const issue = await ok("author", "POST issues", { title: "A unit" });
  const board = await createBoard(api, (await glanceAt(api, 99)).owner.id, "Board");
  await ok("admin", "POST /_sandbox/enterprise-server", { enabled: true });
  const readAll = async () => [
    (await readPull(api, number, [issue.number])).pull,
    (await readIssue(api, issue.number, [])).issue,
    (await glanceAt(api, board)).glance.board,
  ];
  const expected = [{ number, stack: null }, { blocked_by: [], blocking: [] }, { items: [] }];

  expect(await readAll()).toMatchObject(expected);
  expect(violations.splice(0).join()).toMatch(/'stack'.*'blockedBy'.*'blocking'.*'archivedStates'/);
  await ok("admin", "DELETE /_sandbox/requests");
  expect(await readAll()).toMatchObject(expected);
  expect(await ok("admin", "GET /_sandbox/requests")).toHaveLength(3);

  const toSetUp = async () => setUpChanges((await glanceAt(api, board)).glance.board);
  const { id } = (await glanceAt(api, board)).glance.board;
  const write = (changes) => writeChanges(api, id, changes, () => undefined);
  const field = (await toSetUp()).find(({ options }) => options?.length > 1);
  await write([{ ...field, options: field.options.slice(1) }]);
  expect(await write(await toSetUp())).toEqual([
    expect.stringContaining(`add them by hand: ${field.options[0].name}`),
  ]);
  expect(violations.splice(0)).toEqual([expect.stringContaining("OptionInput")]);
  expect(await toSetUp()).toMatchObject([{ kind: "replace_options" }]);

  const registered = { ...(await readApp(await github.as())), events: [] };
  const { message } = accessFindings(registered, wantedAccess()).at(-1);
  expect(message).toContain("workflow_run");
  expect(message).not.toContain("sub_issues");
});
