import { get } from "node:http";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { startFixture } from "../actions/fixture.js";

const MARKUP = "<script>alert(1)</script>";
const WORKFLOW = `on: workflow_dispatch
jobs: { a: { runs-on: x, steps: [{ run: "echo '${MARKUP}'" }] } }`;

let github: Awaited<ReturnType<typeof startFixture>>;
let sha: string;
let replies: unknown[];

beforeAll(async () => {
  github = await startFixture({ echo: WORKFLOW });
  const post = async (path, body, as) => (await github.call("POST", path, body, { as })).body;
  sha = await github.commitFile("topic/one", "docs/a b.md", MARKUP);
  const text = { title: MARKUP, body: MARKUP };
  const annotation = {
    path: "docs/a b.md",
    start_line: 1,
    end_line: 1,
    annotation_level: "failure",
  };
  const output = {
    title: MARKUP,
    summary: MARKUP,
    annotations: [{ ...annotation, message: MARKUP }],
  };
  const check = { name: "lint", head_sha: sha, conclusion: "failure", output };
  const { run, jobs } = await github.finish("echo");
  replies = [
    await post("/issues", { ...text, labels: [MARKUP] }),
    await post("/pulls", { ...text, head: "topic/one", base: "main" }),
    await post("/issues/2/comments", { body: MARKUP }),
    await post("/pulls/2/reviews", { event: "APPROVE", body: MARKUP }, "reviewer"),
    await post("/check-runs", check, "other-app[bot]"),
    await github.get("/compare/main...topic/one"),
    await github.get("/contents/docs?ref=topic/one"),
    await github.get("/actions/workflows"),
    run,
    jobs,
  ];
});
afterAll(() => github.sandbox.close());

const submit = (path, fields, origin = github.sandbox.web) =>
  fetch(`${github.sandbox.web}/${github.sandbox.repo}${path}`, {
    method: "POST",
    headers: { origin },
    body: new URLSearchParams(fields),
  });

test("every html_url opens, as does every link from there, and users' text stays text", async () => {
  const { web } = github.sandbox;
  const given = [...JSON.stringify(replies).matchAll(/"html_url":"([^"#]+)/g)].map(
    ([, url]) => url,
  );
  const urls = new Set([web, ...given]);
  expect(urls.size).toBeGreaterThan(10);
  for (const url of urls) {
    const response = await fetch(url);
    const page = await response.text();
    expect([url, response.status]).toEqual([url, 200]);
    expect(page).toContain("<!doctype html>");
    expect(page).not.toContain("<script");
    for (const [, path] of page.matchAll(/href="(\/[^"#]*)/g)) {
      urls.add(web + path);
    }
  }
});

test("a pull request shows its review, its checks, its files and why it cannot merge", async () => {
  expect(await github.page("/pull/2")).toMatch(/approved.*Merging is blocked.*proofgate.*lint/s);
  expect(await github.page("/pull/2/files")).toContain('class="added">+&lt;script&gt;');
});

test.each(["/issues/99", "/runs/1", "/actions/runs/1", "/commit/absent", "/blob/main/absent"])(
  "%s is not found",
  async (path) => {
    const response = await fetch(`${github.sandbox.web}/${github.sandbox.repo}${path}`);
    expect(response.status).toBe(404);
  },
);

describe("a form", () => {
  test("comments as the chosen person", async () => {
    const response = await submit("/issues/1", { person: "outsider", body: "Hello **there**" });
    expect(await response.text()).toContain("Hello <strong>there</strong>");
    expect((await github.get("/issues/1/comments")).at(-1).user.login).toBe("outsider");
  });

  test("opens an issue", async () => {
    await submit("/issues/new", { person: "author", title: "New", labels: "unit:case, docs" });
    expect((await github.get("/issues/3")).labels.map(({ name }) => name)).toEqual([
      "unit:case",
      "docs",
    ]);
  });

  test("opens a pull request for a pushed branch, once", async () => {
    await github.commitFile("topic/two", "two.md", "two");
    const fields = { person: "author", head: "topic/two", title: "From the form" };

    expect(await github.page("/compare")).toMatch(/<option\s*>topic\/two</);
    const number = (await submit("/compare", fields)).url.split("/").at(-1);
    expect(await github.get(`/pulls/${number}`)).toMatchObject({
      user: { login: "author" },
      head: { ref: "topic/two" },
      base: { ref: "main" },
    });
    const again = await submit("/compare", fields);
    expect([again.status, await again.text()]).toEqual([
      422,
      expect.stringContaining(fields.title),
    ]);
  });

  test.each([
    ["/pull/2", { person: "admin", do: "merge" }, 405],
    ["/pull/2", { person: "author", do: "approve", body: "Keep this draft" }, 422],
    ["/issues/1", { person: "author", body: " " }, 422],
    ["/issues/1", { person: "other-app[bot]", body: "Keep this draft" }, 403],
  ])("at %s with %j is refused, and keeps what was typed", async (path, fields, status) => {
    const response = await submit(path, fields);
    const page = await response.text();
    expect(response.status).toBe(status);
    expect(page).toContain('role="alert"');
    expect(page).toContain(`>${fields.body ?? ""}</textarea>`);
  });

  test.each(["https://example.com", "null"])("from the origin %s is refused", async (origin) => {
    const response = await submit("/issues/1", { person: "admin", body: "Forged" }, origin);
    expect(response.status).toBe(403);
    expect(await github.page("/issues/1")).not.toContain("Forged");
  });
});

test("a page is not served under another site's name", async () => {
  const url = `${github.sandbox.web}/${github.sandbox.repo}`;
  const response = await new Promise((resolve) =>
    get(url, { headers: { host: "example.com" } }, resolve),
  );
  expect(response.resume().statusCode).toBe(403);
});
