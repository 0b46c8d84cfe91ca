import { once } from "node:events";
import { get } from "node:http";
import { describe, expect, it } from "vitest";
import { startHarness } from "./harness.js";

const {
  sandbox,
  installation,
  tokens,
  violations,
  call,
  ok,
  refusal,
  graphql,
  query,
  webhooks,
  events,
} = await startHarness({ administration: "read" });
const newIssue = (fields = {}, who = "author") =>
  ok(who, "POST issues", { title: "An issue", ...fields });

describe("credentials", () => {
  it.each([
    ["nobody", "GET ", 401],
    ["proofgate[bot]", "GET ", 401],
    ["app", "GET /app", 401],
    ["jwt", "GET ", 401],
    ["jwt", "GET /app", 200],
    ["jwt", "GET installation", 200],
    ["jwt", `GET /app/installations/${installation.id}`, 200],
    ["app", "GET ", 200],
    ["app", "GET /installation/repositories", 200],
    ["app", "GET /user", 403],
    ["app", `GET /api/v3/repos/${sandbox.repo}`, 200],
    ["app", "GET /repos/acme/missing", 404],
    ["app", "PUT collaborators/outsider", 403],
    ["app", "GET rules/branches/main", 200],
    ["app", "POST rulesets", 403],
    ["app", "POST transfer", 403],
    ["app", "DELETE ", 403],
    ["app", "GET actions/variables/PROOFGATE_ACTOR", 403],
    ["app", "GET /app/hook/config", 401],
    ["maintainer", "PUT branches/main/protection", 403],
    ["outsider", "GET actions/variables/PROOFGATE_ACTOR", 403],
    ["author", "GET actions/variables/proofgate_actor", 200],
    ["author", "GET /user", 200],
    ["author", "GET /users/reviewer", 200],
    ["author", "GET branches", 200],
    ["author", "GET branches/main", 200],
    ["outsider", "GET collaborators", 403],
  ])("answers %s at %s with %i", async (who, route, status) => {
    expect(await refusal(who, route)).toBe(status);
  });

  it("holds a narrowed token to its permissions, until it is revoked", async () => {
    const route = `POST /app/installations/${installation.id}/access_tokens`;
    const { token } = await ok("jwt", route, { permissions: { issues: "read" } });

    expect(tokens.app).toMatch(/^ghs_\d+_[\w-]+\.[\w-]{100,}\.[\w-]+$/);
    expect(await refusal("jwt", route, { permissions: { administration: "write" } })).toBe(422);
    expect(await refusal(token, "GET issues")).toBe(200);
    expect(await refusal(token, "POST issues", { title: "x" })).toBe(403);
    expect(await refusal(token, "GET contents/README.md")).toBe(403);
    await ok(token, "DELETE /installation/token");
    expect(await refusal(token, "GET issues")).toBe(401);
  });

  it("answers under no name but loopback's", async () => {
    const [response] = await once(
      get(sandbox.web, { headers: { host: "example.invalid" } }),
      "response",
    );

    expect(response.resume().statusCode).toBe(403);
  });

  it("follows the API version", async () => {
    const { number } = await newIssue();

    expect(await ok("author", `GET issues/${number}`)).toHaveProperty("assignee");
    expect(await ok("app", `GET issues/${number}`)).not.toHaveProperty("assignee");
    expect(
      (await call("author", "GET ", undefined, { "x-github-api-version": "2020-01-01" })).status,
    ).toBe(400);
  });

  it("takes roles from collaborators and from teams", async () => {
    const role = async (login: string) => {
      const { permission, role_name } = await ok("app", `GET collaborators/${login}/permission`);
      return `${permission}/${role_name}`;
    };
    const parent = await ok("admin", "POST /orgs/acme/teams", { name: "Data" });
    await ok("admin", "POST /orgs/acme/teams", { name: "Data Ops", parent_team_id: parent.id });
    await ok("admin", "PUT /orgs/acme/teams/data-ops/memberships/reviewer2", {});
    await ok("admin", "DELETE collaborators/reviewer2");

    expect([await role("maintainer"), await role("reviewer2")]).toEqual([
      "write/maintain",
      "none/",
    ]);
    await ok("admin", `PUT /orgs/acme/teams/data/repos/${sandbox.repo}`, { permission: "triage" });
    expect(await role("reviewer2")).toBe("read/triage");
    expect((await ok("app", "GET /orgs/acme/teams/data/memberships/reviewer2")).state).toBe(
      "active",
    );
    expect((await ok("admin", "PUT /orgs/acme/teams/data/memberships/outsider", {})).state).toBe(
      "pending",
    );
    expect(await ok("app", "GET /orgs/acme/teams/data/members")).toHaveLength(1);
    expect(await ok("app", "GET /orgs/acme/teams")).toHaveLength(4);
    expect(await ok("app", "GET collaborators?permission=push")).toHaveLength(4);
    await ok("admin", "DELETE /orgs/acme/teams/data-ops/memberships/reviewer2");
    expect(await refusal("app", "GET /orgs/acme/teams/data/memberships/reviewer2")).toBe(404);
    await ok("admin", "PUT collaborators/reviewer2", { permission: "pull" });
    await ok("admin", "PUT collaborators/reviewer2", { permission: "push" });
    expect(await events()).toEqual(["member.removed", "member.added", "member.edited"]);
  });
});

describe("issues", () => {
  it("announces each change", async () => {
    const { number } = await newIssue({ labels: ["Bug"] });
    await ok("author", `PATCH issues/${number}`, {
      body: "Text",
      assignees: ["author"],
      state: "closed",
      state_reason: "not_planned",
    });
    await ok("author", `PATCH issues/${number}`, { state: "open" });
    await ok("app", `POST issues/${number}/labels`, { labels: ["bug", "unit:sprint"] });
    await ok("app", `DELETE issues/${number}/labels/BUG`);

    expect(await events()).toEqual(
      ["opened", "labeled", "edited", "assigned", "closed", "reopened", "labeled", "unlabeled"].map(
        (action) => `issues.${action}`,
      ),
    );
    expect(await ok("app", "GET issues?labels=unit:sprint&creator=author")).toMatchObject([
      { number, state_reason: "reopened" },
    ]);
    expect(await ok("app", `GET issues/${number}/labels`)).toEqual([
      await ok("app", "GET labels/unit%3Asprint"),
    ]);
    expect((await newIssue({ labels: ["bug"] }, "outsider")).labels).toEqual([]);

    await ok("app", "DELETE labels/Unit%3Asprint");
    expect(await ok("app", `GET issues/${number}/labels`)).toEqual([]);
    expect(await refusal("app", "GET labels/unit%3Asprint")).toBe(404);
  });

  it.each([
    ["POST issues", { title: "x".repeat(257) }],
    ["POST issues", { title: "x", body: "x".repeat(65_537) }],
    ["POST issues", {}],
    ["POST issues/1/comments", { body: " " }],
    ["POST labels", { name: "x".repeat(51) }],
    ["POST labels", { name: "x", color: "#ffffff" }],
    ["POST labels", { name: "BUG" }],
  ])("refuses bad input at %s (%#)", async (route, body) => {
    expect(await refusal("app", route, body)).toBe(422);
  });

  it("lets a writer, not a reader, edit another's comment", async () => {
    const { number } = await newIssue();
    const { id, node_id } = await ok("app", `POST issues/${number}/comments`, { body: "First" });
    const via = await ok("reviewer+other-app", `POST issues/${number}/comments`, {
      body: "/approve",
    });

    expect(await refusal("outsider", `PATCH issues/comments/${id}`, { body: "No" })).toBe(403);
    await ok("reviewer", `PATCH issues/comments/${id}`, { body: "Second" });
    expect(await ok("app", `GET issues/comments/${via.id}`)).toMatchObject({
      user: { login: "reviewer" },
      performed_via_github_app: { slug: "other-app" },
    });
    expect(
      (await call("app", `POST issues/comments/${id}/reactions`, { content: "+1" })).status,
    ).toBe(201);
    expect(
      (await call("app", `POST issues/comments/${id}/reactions`, { content: "+1" })).status,
    ).toBe(200);
    await graphql(
      "author",
      `mutation { addReaction(input: { subjectId: "${node_id}", content: EYES }) { reaction { content } } }`,
    );
    expect(await ok("author", `GET issues/comments/${id}/reactions`)).toHaveLength(2);
    await ok("reviewer", `DELETE issues/comments/${via.id}`);
    const { issue } = await query(
      `issue(number: ${number}) { comments(first: 5) { nodes { databaseId viewerDidAuthor author { __typename login } editor { login } } } }`,
    );
    expect(issue.comments.nodes).toEqual([
      {
        databaseId: id,
        viewerDidAuthor: true,
        author: { __typename: "Bot", login: "proofgate" },
        editor: { login: "reviewer" },
      },
    ]);
  });

  it("pages", async () => {
    const { number } = await newIssue();
    for (let index = 0; index < 31; index += 1) {
      await ok("author", `POST issues/${number}/comments`, { body: `${index}` });
    }
    const first = await call("author", `GET issues/${number}/comments`);
    const page = async (after: string) =>
      (
        await query(
          `issue(number: ${number}) { comments(first: 30, after: ${after}) { nodes { body } pageInfo { hasNextPage endCursor } } }`,
        )
      ).issue.comments;

    expect(first.body).toHaveLength(30);
    expect(first.headers.get("link")).toContain('page=2>; rel="next"');
    expect(await ok("author", `GET issues/${number}/comments?page=2`)).toMatchObject([
      { body: "30" },
    ]);
    expect(await page(`"${(await page("null")).pageInfo.endCursor}"`)).toMatchObject({
      nodes: [{ body: "30" }],
      pageInfo: { hasNextPage: false },
    });
  });

  it("links issues by id, without cycles", async () => {
    const [one, two] = [await newIssue(), await newIssue()];
    await ok("app", `POST issues/${one.number}/dependencies/blocked_by`, { issue_id: two.id });
    await ok("app", `POST issues/${one.number}/sub_issues`, { sub_issue_id: two.id });

    expect(
      await refusal("app", `POST issues/${two.number}/dependencies/blocked_by`, {
        issue_id: one.id,
      }),
    ).toBe(422);
    expect(
      await refusal("app", `POST issues/${two.number}/dependencies/blocked_by`, {
        issue_id: one.number,
      }),
    ).toBe(404);
    expect(await ok("app", `GET issues/${two.number}/dependencies/blocking`)).toMatchObject([
      { id: one.id },
    ]);
    expect((await ok("app", `GET issues/${two.number}/parent`)).id).toBe(one.id);
    expect(
      (
        await query(
          `issue(number: ${one.number}) { blockedBy(first: 5) { nodes { number } } subIssues { totalCount } }`,
        )
      ).issue,
    ).toEqual({ blockedBy: { nodes: [{ number: two.number }] }, subIssues: { totalCount: 1 } });
    await ok("app", `DELETE issues/${one.number}/dependencies/blocked_by/${two.id}`);
    await ok("app", `DELETE issues/${one.number}/sub_issue`, { sub_issue_id: two.id });
    expect(await ok("app", `GET issues/${one.number}/sub_issues`)).toEqual([]);
  });
});

describe("GraphQL", () => {
  const within = (selection: string) =>
    `{ repository(owner: "acme", name: "${sandbox.repo.split("/")[1]}") { name ${selection} } }`;

  it.each([
    ["misspelt", /Cannot query field/],
    ["stargazerCount", /does not implement Repository.stargazerCount/],
    ["issues { nodes { number } }", /`first` or a `last`/],
    ["issues(first: 101) { nodes { number } }", /1 to 100/],
    ['issues(first: 1, filterBy: { assignee: "x" }) { totalCount }', /argument assignee/],
  ])("refuses %s, and the contract notices", async (selection, message) => {
    expect((await graphql("app", within(selection))).errors[0].message).toMatch(message);
    expect(violations.splice(0)).toHaveLength(1);
  });

  it("gives partial data with NOT_FOUND, at either address", async () => {
    const reply = await ok("app", "POST /api/graphql", {
      query: within("issue(number: 999) { id }"),
    });

    expect(reply).toMatchObject({
      data: { repository: { issue: null } },
      errors: [{ type: "NOT_FOUND", path: ["repository", "issue"] }],
    });
  });
});

describe("the contract", () => {
  it.each([
    ["POST issues", { title: "x", lables: [] }, "/lables is not a known field"],
    ["GET issues?stat=all", undefined, "?stat is not a known parameter"],
    ["POST labels", { name: 1 }, "/name must be string"],
    ["GET stargazers", undefined, "does not serve"],
  ])("catches a wrong %s", async (route, body, problem) => {
    await call("app", route, body);

    expect(violations.splice(0).join()).toContain(problem);
  });
});

describe("controls", () => {
  const faults = (settings = {}) => ok("admin", "POST /_sandbox/faults", settings);

  it("lists the App's calls alone", async () => {
    await ok("admin", "DELETE /_sandbox/requests");
    await ok("jwt", `POST /app/installations/${installation.id}/access_tokens`);
    const { node_id } = await newIssue();
    await query("name");
    await graphql(
      "app",
      `mutation { addComment(input: { subjectId: "${node_id}", body: "x" }) { clientMutationId } }`,
    );

    expect(await ok("admin", "GET /_sandbox/requests")).toEqual(
      [false, true].map((write) => ({ method: "POST", path: "/graphql", write })),
    );
  });

  it("logs a dropped delivery, and redelivers it signed under the same id", async () => {
    await faults({ drop_webhooks: 1 });
    await newIssue();
    await faults();
    const { raw, body, headers } = await call("jwt", "GET /app/hook/deliveries?per_page=1");
    const id = /"id":(\d+)/.exec(raw)?.[1] ?? "";

    expect(await events()).toEqual([]);
    expect(BigInt(id)).toBeGreaterThan(2n ** 53n);
    expect(headers.get("link")).toContain("cursor=");
    expect((await ok("jwt", `GET /app/hook/deliveries/${id}`)).status_code).toBe(0);
    await ok("jwt", `POST /app/hook/deliveries/${id}/attempts`);
    expect(await webhooks()).toMatchObject([
      { name: "issues.opened", guid: body[0].guid, signed: true },
    ]);
  });

  it("duplicates deliveries", async () => {
    await faults({ duplicate_webhooks: 1, shuffle_webhooks: 1 });
    await newIssue();
    await faults();

    expect(await events()).toEqual(["issues.opened", "issues.opened"]);
  });

  it("fails the App's calls before or after they take effect, the same for one seed", async () => {
    const round = async () => {
      const { number } = await newIssue();
      await faults({ fail_requests: 1, seed: 7 });
      for (let index = 0; index < 10; index += 1) {
        expect(
          (await call("app", `POST issues/${number}/comments`, { body: `${index}` })).status,
        ).toBeGreaterThanOrEqual(500);
      }
      return (await ok("author", `GET issues/${number}/comments`)).map(({ body }) => body);
    };
    const written = await round();

    expect(await round()).toEqual(written);
    expect([0, 10]).not.toContain(written.length);
    await faults({ rate_limit: 1 });
    expect([403, 429]).toContain((await call("app", "GET ")).status);
    await faults();
    expect(await refusal("admin", "POST /_sandbox/faults", { drop_webhook: 1 })).toBe(422);
  });

  it("moves every timestamp and the Date header, and pings", async () => {
    const tomorrow = Date.now() + 86_399_000;
    await ok("admin", "POST /_sandbox/clock", { advance_seconds: 86_400 });

    expect(await events()).toEqual(["ping"]);
    const { body, headers } = await call("app", "POST issues", { title: "Later" });
    expect(Date.parse(body.created_at)).toBeGreaterThanOrEqual(tomorrow);
    expect(Date.parse(headers.get("date") ?? "")).toBeGreaterThanOrEqual(tomorrow);
  });
});
