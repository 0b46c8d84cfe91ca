import { createHash } from "node:crypto";
import { pathToFileURL } from "node:url";
import { unzipSync } from "fflate";
import { afterAll, afterEach, beforeAll, describe, expect, test } from "vitest";
import { startFixture } from "./fixture.js";

const ARTIFACT_CLIENT = pathToFileURL("node_modules/@actions/artifact/lib/artifact.js");

const WORKFLOWS = {
  quick: `
name: Quick
run-name: Quick \${{ inputs.word }}
on:
  workflow_dispatch:
    inputs: { word: { required: true }, loud: { type: boolean } }
jobs:
  only: { runs-on: ubuntu-latest, steps: [{ run: "true" }] }`,
  pushed: "on: push\njobs: { a: { runs-on: x, steps: [{ run: 'true' }] } }",
  invalid: "on: workflow_dispatch\njobs: { a: { runs-on: x, stepz: [] } }",
  grouped: `
on:
  workflow_dispatch:
    inputs: { cancel: { type: boolean }, seconds: { default: "600" } }
concurrency: { group: one, cancel-in-progress: "\${{ inputs.cancel }}" }
jobs:
  only: { runs-on: x, steps: [{ run: "sleep \${{ inputs.seconds }}" }] }`,
  upload: `
on: workflow_dispatch
jobs:
  only:
    runs-on: x
    steps: [{ uses: actions/checkout@v7 }, { uses: ./upload }]`,
};

const FILES = {
  "upload/action.yml": "runs: { using: node24, main: main.mjs }",
  "upload/main.mjs": `
import client from "${ARTIFACT_CLIENT}";
const upload = (name) => client.uploadArtifact(name, ["README.md"], ".");
const { id } = await upload("kept");
await upload("kept").catch((error) => console.log(error.message));
await upload("dropped");
await client.deleteArtifact("dropped");
await client.downloadArtifact(id, { path: "copy" });
console.log("copied", (await import("node:fs")).readdirSync("copy").join());`,
};

let github: Awaited<ReturnType<typeof startFixture>>;

beforeAll(async () => {
  github = await startFixture(WORKFLOWS, FILES);
});
afterEach(() => expect(github.contract.violations.splice(0)).toEqual([]));
afterAll(() => github.sandbox.close());

const post = (name, body, options) =>
  github.call("POST", `/actions/workflows/${name}.yml/dispatches`, body, options);
const stateOf = async (path) => {
  const { status, conclusion } = await github.get(path);
  return conclusion ?? status;
};
const reaches = (path, state) => expect.poll(() => stateOf(path), { timeout: 60_000 }).toBe(state);
const actionsFor = ({ id }) =>
  github.webhooks.filter((hook) => hook.workflow_run?.id === id).map((hook) => hook.action);

describe("a dispatch", () => {
  test.each([
    ["an unknown file", "absent", {}, 404, "Not Found"],
    ["no trigger", "pushed", {}, 422, "'workflow_dispatch' trigger"],
    ["an unknown ref", "quick", { ref: "absent" }, 422, "No ref found"],
    ["a missing input", "quick", { inputs: {} }, 422, "Required input 'word'"],
    ["an undeclared input", "quick", { inputs: { word: "a", b: "c" } }, 422, "Unexpected inputs"],
    ["a list", "quick", { inputs: { word: ["a"] } }, 422, "Invalid value"],
    ["a bad boolean", "quick", { inputs: { word: "a", loud: "yes" } }, 422, "allowed values"],
    ["too much", "quick", { inputs: { word: "a".repeat(65_536) } }, 422, "too large"],
  ])("with %s is refused", async (_, name, request, status, message) => {
    expect(await post(name, { ref: "main", ...request })).toMatchObject({
      status,
      body: { message: expect.stringContaining(message) },
    });
  });

  test("is refused on a commit, and from a reader", async () => {
    const { sha } = await github.get("/commits/main");
    const inputs = { word: "a" };
    expect((await post("quick", { ref: sha, inputs })).status).toBe(422);
    expect((await post("quick", { ref: "main", inputs }, { as: "outsider" })).status).toBe(403);
  });

  test("is refused for a file that is only on a branch", async () => {
    await github.commitFile("side", ".github/workflows/side.yml", WORKFLOWS.upload);
    expect((await post("side", { ref: "side" })).status).toBe(404);
  });

  test.each([
    ["2022-11-28", 204],
    ["2026-03-10", 200],
  ])("under %s answers %i", async (version, status) => {
    const headers = { "x-github-api-version": version };
    const reply = await post("quick", { ref: "main", inputs: { word: "a" } }, { headers });
    expect(reply.status).toBe(status);
  });
});

describe("a run", () => {
  test("is named, announced, listed and re-run", async () => {
    const { path, run, jobs } = await github.finish("quick", { word: "fox" });
    expect(run).toMatchObject({
      display_title: "Quick fox",
      path: ".github/workflows/quick.yml",
      head_branch: "main",
      conclusion: "success",
    });
    expect((await github.get(`/actions/jobs/${jobs[0].id}`)).name).toBe("only");
    expect((await github.get(`/actions/workflows/${run.workflow_id}`)).name).toBe("Quick");
    expect((await github.get("/actions/workflows")).total_count).toBe(5);
    expect((await github.call("POST", `${path}/cancel`)).status).toBe(409);

    expect((await github.call("POST", `${path}/rerun`, {}, { as: "reviewer" })).status).toBe(201);
    await github.sandbox.settle();
    expect(await github.get(path)).toMatchObject({
      run_attempt: 2,
      actor: { login: "author" },
      triggering_actor: { login: "reviewer" },
    });
    expect((await github.get(`${path}/attempts/1`)).triggering_actor.login).toBe("author");
    expect((await github.get(`${path}/attempts/1/jobs`)).jobs[0].id).toBe(jobs[0].id);
    expect(actionsFor(run).join()).toBe("requested,in_progress,completed,in_progress,completed");

    const day = run.created_at.slice(0, 10);
    const queries = {
      "actor=author&branch=main&event=workflow_dispatch&status=success": true,
      [`head_sha=${run.head_sha}&created=${day}`]: true,
      [`created=>=${run.created_at}`]: true,
      [`created=2020-01-01..${day}`]: true,
      [`created=>${run.created_at}`]: false,
      [`created=<${day}`]: false,
      "actor=reviewer": false,
      "event=push": false,
      "status=queued": false,
    };
    for (const [query, listed] of Object.entries(queries)) {
      const { workflow_runs } = await github.get(`/actions/workflows/quick.yml/runs?${query}`);
      expect(
        workflow_runs.some(({ id }) => id === run.id),
        query,
      ).toBe(listed);
    }
  });

  test("of an invalid file fails to start, and says why", async () => {
    const { run, page } = await github.finish("invalid");
    expect(run.conclusion).toBe("startup_failure");
    expect(actionsFor(run)).toEqual(["requested", "completed"]);
    expect(page).toContain("stepz");
  });

  test("waits in its group, where a newer one displaces it", async () => {
    const first = await github.dispatch("grouped");
    await reaches(first, "in_progress");
    expect((await github.call("POST", `${first}/rerun`)).status).toBe(403);
    const second = await github.dispatch("grouped");
    expect(await stateOf(second)).toBe("pending");
    const third = await github.dispatch("grouped");
    await reaches(second, "cancelled");
    expect([await stateOf(first), await stateOf(third)]).toEqual(["in_progress", "pending"]);

    expect((await github.call("POST", `${first}/cancel`)).status).toBe(202);
    await reaches(third, "in_progress");
    const last = await github.dispatch("grouped", { cancel: "true", seconds: "0" });
    await github.sandbox.settle();
    expect(await Promise.all([first, third, last].map(stateOf))).toEqual([
      "cancelled",
      "cancelled",
      "success",
    ]);
  });
});

test("an artifact goes up through the real client, comes down by a link, and expires", async () => {
  const { path, run, page } = await github.finish("upload");
  expect(run.conclusion, page).toBe("success");
  expect(page).toContain("already exists");
  expect(page).toContain("copied README.md");
  const { artifacts } = await github.get(`${path}/artifacts`);
  expect(artifacts.map(({ name }) => name)).toEqual(["kept"]);
  expect((await github.get("/actions/artifacts?name=other")).total_count).toBe(0);

  const artifact = `/actions/artifacts/${artifacts[0].id}`;
  const { status, headers } = await github.call("GET", `${artifact}/zip`);
  expect(status).toBe(302);
  const zip = Buffer.from(await (await fetch(headers.get("location"))).arrayBuffer());
  expect(artifacts[0].digest).toBe(`sha256:${createHash("sha256").update(zip).digest("hex")}`);
  expect(Object.keys(unzipSync(zip))).toEqual(["README.md"]);

  await github.advance(61);
  expect((await fetch(headers.get("location"))).status).toBe(403);
  await github.advance(90 * 86_400);
  expect((await github.get(artifact)).expired).toBe(true);
  expect((await github.call("GET", `${artifact}/zip`)).status).toBe(410);
  expect((await github.call("DELETE", artifact)).status).toBe(204);
  expect((await github.call("GET", artifact)).status).toBe(404);
});
