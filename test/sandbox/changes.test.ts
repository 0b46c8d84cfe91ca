import { execFile } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { afterAll, describe, expect, it } from "vitest";
import { gitEnvironment } from "../../src/sandbox/git/command.js";
import { startSandbox } from "../../src/sandbox/sandbox.js";
import { startHarness } from "./harness.js";

const {
  sandbox,
  call,
  ok,
  refusal,
  graphql,
  query,
  tip,
  commit,
  openPull,
  check,
  webhooks,
  events,
} = await startHarness();
const clone = mkdtempSync(join(tmpdir(), "clone-"));
afterAll(() => rmSync(clone, { recursive: true }));

async function git(...args: string[]) {
  const identity = ["-c", "user.name=author", "-c", "user.email=author@example.com"];
  return (
    await promisify(execFile)("git", [...identity, ...args], { cwd: clone, env: gitEnvironment() })
  ).stdout.trim();
}
const remote = (login: string, repo = sandbox.repo) =>
  sandbox.remote.replace("author", encodeURIComponent(login)).replace(sandbox.repo, repo);
const merge = (pull, fields = {}, who = "reviewer") =>
  call(who, `PUT pulls/${pull.number}/merge`, fields);
const reread = (pull) => ok("author", `GET pulls/${pull.number}`);
const mutate = (name: string, input: string) =>
  graphql("author", `mutation { ${name}(input: { ${input} }) { clientMutationId } }`);

describe("git over HTTP", () => {
  it("takes the URL's user as the pusher, and protects the default branch", async () => {
    await git("clone", sandbox.remote, ".");
    writeFileSync(
      join(clone, "large.bin"),
      Buffer.concat([Buffer.alloc(1), crypto.getRandomValues(new Uint8Array(60_000))]),
    );
    await git("add", ".");
    await git("commit", "-m", "Add a binary file");

    await expect(git("push", "origin", "HEAD:main")).rejects.toThrow(/rule violations/);
    await expect(git("push", remote("outsider"), "HEAD:refs/heads/x")).rejects.toThrow(/403/);
    await git("push", remote("dependabot[bot]"), "HEAD:refs/heads/bump");
    const pull = await ok("dependabot[bot]", "POST pulls", {
      title: "Bump",
      head: "bump",
      base: "main",
    });
    await git("commit", "--amend", "-m", "Amended");
    await git("push", "--force", remote("reviewer"), "HEAD:bump");

    expect(await ok("app", "GET activity?ref=refs/heads/bump")).toMatchObject([
      { activity_type: "force_push", actor: { login: "reviewer" } },
      { activity_type: "branch_creation", actor: { login: "dependabot[bot]" } },
    ]);
    expect(await events()).toContain("pull_request.synchronize");
    expect(await git("ls-remote", "origin", `refs/pull/${pull.number}/head`)).toContain(
      await git("rev-parse", "HEAD"),
    );
    expect((await ok("app", `GET pulls/${pull.number}/files`))[0]).not.toHaveProperty("patch");
    await git("push", remote("admin"), "HEAD:main");
    expect((await reread(pull)).merged).toBe(true);
  });

  it("serves a fork's pull request", async () => {
    const fork = await ok("outsider", "POST forks");
    await git("commit", "--allow-empty", "-m", "From a fork");
    await git("push", remote("outsider", fork.full_name), "HEAD:refs/heads/idea");
    const pull = await ok("outsider", "POST pulls", {
      title: "Idea",
      head: "outsider:idea",
      base: "main",
    });
    await git("commit", "--allow-empty", "-m", "More");
    await git("push", remote("outsider", fork.full_name), "HEAD:idea");

    expect(await events()).toEqual(["pull_request.opened", "pull_request.synchronize"]);
    expect((await check((await reread(pull)).head.sha)).pull_requests).toEqual([]);
    expect(await refusal("app", `GET /repos/${fork.full_name}/activity`)).toBe(404);
    expect((await merge(pull)).status).toBe(200);
  });

  it("copies a repository's branches and history, and leaves it untouched", async () => {
    await git("branch", "release");
    const before = await git("for-each-ref");
    const copy = await startSandbox({
      source: clone,
      files: { "added.txt": "x" },
      permissions: {},
      events: [],
    });
    const refs = await git("ls-remote", copy.remote).finally(copy.close);

    expect(refs).toContain(`${await git("rev-parse", "HEAD")}\trefs/heads/release`);
    expect(refs).not.toContain(`${await git("rev-parse", "HEAD")}\trefs/heads/main`);
    expect([await git("for-each-ref"), await git("status", "--porcelain")]).toEqual([before, ""]);
  });
});

describe("reading changes", () => {
  it("gives renames, removals and odd names with their own patches", async () => {
    await commit("main", { "old.txt": "a\nb\nc\n", "gone.txt": "gone\n" });
    const files = {
      "old.txt": null,
      "new.txt": "a\nb\nc\n",
      "gone.txt": null,
      'z "é"\n<b>.md': "diff --git a b \r\n",
      "huge.txt": "line\n".repeat(20_001),
    };
    const pull = await openPull("shapes", { files });
    const base = await commit("main", { later: "x" });
    const comparison = await ok("app", `GET compare/${base}...${pull.head.sha}`);

    expect(comparison).toMatchObject({
      status: "diverged",
      behind_by: 1,
      merge_base_commit: { sha: pull.base.sha },
    });
    expect(
      comparison.files.map((file) => [
        file.filename,
        file.status,
        file.previous_filename,
        file.patch,
      ]),
    ).toEqual([
      ["gone.txt", "removed", undefined, "@@ -1 +0,0 @@\n-gone"],
      ["huge.txt", "added", undefined, undefined],
      ["new.txt", "renamed", "old.txt", undefined],
      ['z "é"\n<b>.md', "added", undefined, "@@ -0,0 +1 @@\n+diff --git a b \r"],
    ]);
    expect(await ok("app", `GET commits/${pull.head.sha}/pulls`)).toMatchObject([
      { number: pull.number },
    ]);
    expect(await ok("app", `GET pulls/${pull.number}/commits`)).toMatchObject([
      { sha: (await ok("app", "GET commits/shapes")).sha },
    ]);
  });

  it("caps a comparison at 300 files and a pull request at 3,000", async () => {
    const pull = await openPull("many", {
      files: Object.fromEntries(Array.from({ length: 3001 }, (_, index) => [`many/${index}`, "x"])),
    });

    expect(pull.changed_files).toBe(3001);
    expect((await ok("app", "GET compare/main...many")).files).toHaveLength(300);
    expect(await ok("app", `GET pulls/${pull.number}/files?per_page=100&page=30`)).toHaveLength(
      100,
    );
    expect(await ok("app", `GET pulls/${pull.number}/files?per_page=100&page=31`)).toEqual([]);
  });

  it("reads and writes contents", async () => {
    const change = { message: "Write", content: btoa("text"), branch: "shapes" };
    const { content, commit: made } = await ok("app", "PUT contents/docs%2Fa.md", change);

    expect(await refusal("app", "PUT contents/docs/a.md", change)).toBe(422);
    expect(await refusal("app", "PUT contents/docs/a.md", { ...change, sha: made.sha })).toBe(409);
    expect(await refusal("app", "PUT contents/b.md", { ...change, branch: "main" })).toBe(409);
    expect(await refusal("app", "PUT contents/.github/workflows/x.yml", change)).toBe(403);
    expect(atob((await ok("app", "GET contents/docs/a.md?ref=shapes")).content)).toBe("text");
    expect(atob((await ok("app", `GET git/blobs/${content.sha}`)).content)).toBe("text");
    expect(await ok("app", "GET contents/docs?ref=shapes")).toMatchObject([{ path: "docs/a.md" }]);
    expect((await ok("app", `GET git/trees/${made.sha}?recursive=1`)).tree).toContainEqual(
      expect.objectContaining({ path: "docs/a.md", size: 4 }),
    );
    expect(
      await query(
        'a: object(expression: "shapes:docs/a.md") { ... on Blob { text } } b: object(expression: "HEAD:docs/a.md") { oid }',
      ),
    ).toEqual({ a: { text: "text" }, b: null });
    await ok("app", "DELETE contents/docs/a.md", {
      message: "Delete",
      branch: "shapes",
      sha: content.sha,
    });
    expect(await ok("app", "GET commits?sha=shapes&path=docs")).toHaveLength(2);
  });
});

describe("checks", () => {
  const note = { path: "a", start_line: 1, end_line: 1, annotation_level: "failure", message: "m" };
  const output = (fields = {}) => ({ output: { title: "t", summary: "s", ...fields } });

  it.each([
    ["a summary over the limit in bytes", output({ summary: "é".repeat(40_000) })],
    ["51 annotations", output({ annotations: Array(51).fill(note) })],
    ["no title", { output: { summary: "s" } }],
    ["completion with no conclusion", { status: "completed" }],
    ["an unknown commit", { head_sha: "1".repeat(40) }],
  ])("refuses %s", async (_, fields) => {
    expect(
      await refusal("app", "POST check-runs", {
        name: "x",
        head_sha: await tip("main"),
        ...fields,
      }),
    ).toBe(422);
  });

  it("never reopens a run, appends annotations, and leaves a re-run to the App", async () => {
    const run = await check((await openPull("oddities")).head.sha, "failure");
    await ok("app", `PATCH check-runs/${run.id}`, output({ annotations: [note] }));
    await ok("app", `PATCH check-runs/${run.id}`, {
      status: "in_progress",
      ...output({ annotations: [note] }),
    });
    await webhooks();
    await ok("author", `POST check-runs/${run.id}/rerequest`);
    await ok("author", `POST check-suites/${run.check_suite.id}/rerequest`);

    expect(await events()).toEqual(["check_run.rerequested", "check_suite.rerequested"]);
    expect(await ok("author", `GET check-runs/${run.id}`)).toMatchObject({
      status: "completed",
      conclusion: "failure",
    });
    expect((await ok("author", "GET commits/oddities/check-suites")).check_suites).toMatchObject([
      { status: "queued" },
    ]);
    expect(await ok("author", `GET check-runs/${run.id}/annotations`)).toHaveLength(2);
    expect(
      await refusal("other-app[bot]", `PATCH check-runs/${run.id}`, { conclusion: "success" }),
    ).toBe(403);
    expect(
      await refusal("admin", "POST check-runs", { name: "proofgate", head_sha: run.head_sha }),
    ).toBe(403);
  });
});

describe("merging", () => {
  it("needs the newest check from this App, even for an admin", async () => {
    const pull = await openPull("gated/x");
    const { sha } = pull.head;
    const attempt = async () => (await merge(pull, {}, "admin")).status;

    await check(sha, "success", "other-app[bot]");
    await ok("author", `POST statuses/${sha}`, { context: "proofgate", state: "success" });
    expect(await attempt()).toBe(405);
    await check(sha);
    await ok("app", "POST check-runs", { name: "proofgate", head_sha: sha, status: "in_progress" });
    expect(await attempt()).toBe(405);
    await check(sha, "neutral");
    await ok("author", `POST statuses/${sha}`, { context: "proofgate", state: "failure" });
    expect((await ok("app", `GET commits/${sha}/status`)).state).toBe("failure");
    expect(await attempt()).toBe(405);
    await ok("author", `POST statuses/${sha}`, { context: "proofgate", state: "success" });
    expect((await ok("author", "GET commits/gated/x/check-runs")).total_count).toBe(2);
    expect((await ok("author", "GET commits/gated/x/check-runs?filter=all")).total_count).toBe(4);
    expect((await merge(pull, {}, "outsider")).status).toBe(403);
    expect((await merge(pull, { sha: pull.base.sha })).status).toBe(409);
    expect(await attempt()).toBe(200);
  });

  it.each([
    ["merge", 3, 2],
    ["squash", 1, 1],
    ["rebase", 2, 1],
  ])("does a %s in git, and closes the issue", async (method, commits, parents) => {
    const issue = await ok("author", "POST issues", { title: "Unit" });
    const pull = await openPull(method, { body: `Fixes #${issue.number}` });
    await check(await commit(method, { [method]: "second\n" }));
    const before = await commit("main", { [`${method}-base`]: "x" });
    const { body } = await merge(pull, { merge_method: method });

    expect(await ok("app", `GET compare/${before}...main`)).toMatchObject({
      ahead_by: commits,
      files: [{ filename: method, patch: "@@ -0,0 +1 @@\n+second" }],
    });
    expect((await ok("app", `GET git/commits/${body.sha}`)).parents).toHaveLength(parents);
    expect(await reread(pull)).toMatchObject({
      merged: true,
      changed_files: 1,
      merge_commit_sha: await tip("main"),
    });
    expect((await ok("app", `GET issues/${issue.number}`)).state).toBe("closed");
  });

  it("refuses drafts and conflicts, updates a branch, and retargets", async () => {
    const pull = await openPull("rough", { files: { "README.md": "mine\n" }, draft: true });
    await check(pull.head.sha);

    expect((await merge(pull)).body.message).toMatch(/draft/);
    await mutate("markPullRequestReadyForReview", `pullRequestId: "${pull.node_id}"`);
    await mutate("convertPullRequestToDraft", `pullRequestId: "${pull.node_id}"`);
    await commit("release", { release: "x" }, "main");
    await commit("main", { "README.md": "theirs\n" });
    expect((await reread(pull)).mergeable_state).toBe("dirty");
    expect(await refusal("author", `PUT pulls/${pull.number}/update-branch`, {})).toBe(422);
    await webhooks();
    await ok("author", `PATCH pulls/${pull.number}`, { base: "release" });
    expect(await webhooks()).toMatchObject([
      { payload: { changes: { base: { ref: { from: "main" } } } } },
    ]);
    await ok("author", `PUT pulls/${pull.number}/update-branch`, {});
    expect((await ok("app", "GET compare/release...rough")).behind_by).toBe(0);
    await ok("author", `PATCH pulls/${pull.number}`, { state: "closed" });
    await ok("author", `PATCH pulls/${pull.number}`, { state: "open" });
    await ok("author", "DELETE git/refs/heads/rough");
    expect(await ok("app", "GET pulls?state=closed&head=acme:rough")).toHaveLength(1);
  });

  it("keeps reviews and threads", async () => {
    const pull = await openPull("reviewed");
    const at = `pulls/${pull.number}`;
    const review = await ok("reviewer", `POST ${at}/reviews`, {
      event: "REQUEST_CHANGES",
      body: "No",
      comments: [{ path: "reviewed", line: 1, body: "Why?" }],
    });
    const [remark] = await ok("author", `GET ${at}/comments`);
    await ok("author", `POST ${at}/comments/${remark.id}/replies`, { body: "Because" });
    await ok("reviewer", `PUT ${at}/reviews/${review.id}`, { body: "Not yet" });
    await ok("admin", `PUT ${at}/reviews/${review.id}/dismissals`, { message: "Answered" });
    const threads = async () =>
      (
        await query(
          `pullRequest(number: ${pull.number}) { reviewThreads(first: 5) { nodes { id isResolved } } }`,
        )
      ).pullRequest.reviewThreads.nodes;
    await mutate("resolveReviewThread", `threadId: "${(await threads())[0].id}"`);

    expect(await threads()).toMatchObject([{ isResolved: true }]);
    expect(await refusal("author", `POST ${at}/reviews`, { event: "APPROVE" })).toBe(422);
    expect(await ok("app", `GET ${at}/reviews`)).toMatchObject([
      { state: "DISMISSED", body: "Not yet" },
      { state: "COMMENTED" },
    ]);
    expect(await events()).not.toContain("pull_request_review_comment.created");
  });

  it("judges a stack by its base's rules, and merges it from the bottom", async () => {
    const lower = await openPull("lower");
    const upper = await openPull("upper", { base: "lower" });
    const stack = await ok("author", "POST stacks", {
      pull_requests: [lower.number, upper.number],
    });
    const top = await openPull("top", { base: "upper" });
    await ok("author", `POST stacks/${stack.number}/add`, { pull_requests: [top.number] });
    const mergeAsync = async () => {
      const { details } = await ok("author", `PUT pulls/${upper.number}/merge-async`, {
        merge_method: "squash",
      });
      return (await ok("author", `GET pulls/${upper.number}/merge-async/${details.uuid}`)).status;
    };

    expect(await reread(upper)).toMatchObject({
      mergeable_state: "blocked",
      stack: { base: { ref: "main" }, position: 2 },
    });
    await check(upper.head.sha);
    expect((await merge(upper)).status).toBe(405);
    expect(await mergeAsync()).toBe("failed");
    await check(lower.head.sha);
    expect(await mergeAsync()).toBe("merged");
    expect((await reread(top)).base.ref).toBe("main");
    await ok("author", `POST stacks/${stack.number}/unstack`);
    expect((await ok("author", "GET stacks"))[0].pull_requests).toHaveLength(2);
  });

  it("merges a queue's group when its check passes, and rebuilds those behind a failure", async () => {
    const pulls = [
      await openPull("queued-1"),
      await openPull("queued-2"),
      await openPull("queued-3"),
    ];
    const enqueue = (pull) => mutate("enqueuePullRequest", `pullRequestId: "${pull.node_id}"`);
    const groups = async () =>
      (await webhooks())
        .filter(({ name }) => name === "merge_group.checks_requested")
        .map(({ payload }) => payload.merge_group);

    expect((await enqueue(pulls[0])).errors).toMatchObject([{ type: "UNPROCESSABLE" }]);
    for (const pull of pulls) {
      await check(pull.head.sha);
      await enqueue(pull);
    }
    await mutate("dequeuePullRequest", `id: "${pulls[2].node_id}"`);
    const [first, second] = await groups();
    expect(second.base_sha).toBe(first.head_sha);
    await check(first.head_sha, "failure");
    const [rebuilt] = await groups();
    await check(rebuilt.head_sha);

    expect(await events()).toEqual(
      expect.arrayContaining(["merge_group.destroyed", "pull_request.closed"]),
    );
    expect(await tip("main")).toBe(rebuilt.head_sha);
    expect((await Promise.all(pulls.map(reread))).map(({ merged }) => merged)).toEqual([
      false,
      true,
      false,
    ]);
    expect(await query("mergeQueue { entries(first: 5) { nodes { position } } }")).toEqual({
      mergeQueue: { entries: { nodes: [] } },
    });
  });
});
