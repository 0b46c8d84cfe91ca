import { afterEach, describe, expect, it, vi } from "vitest";
import { listInstallations } from "../../src/github/read/installations.js";
import { readWorkflowRun } from "../../src/github/read/runs.js";
import { dispatchWorkflow } from "../../src/github/write/dispatch.js";
import { grantToken, mockGitHub, replies, TOKEN_PATH } from "../support/mock-github.js";

const RUN = "/repos/acme/wiki/actions/runs/70";
const DISPATCH = "/repos/acme/wiki/actions/workflows/proofgate.yml/dispatches";
const DATE = "Thu, 01 Jan 2026 00:00:00 GMT";

const dispatch = (api) =>
  dispatchWorkflow(
    api,
    { path: "proofgate.yml", branch: "main" },
    { run_id: "1", commit: "c", plan: "{}" },
  );

afterEach(() => vi.useRealTimers());

describe("a failed call", () => {
  it("is repeated if it reads, and never if it writes", async () => {
    const { api } = await mockGitHub();
    grantToken();
    replies().get(RUN).reply(502).get(RUN).reply(404);
    expect(await readWorkflowRun(api, 70)).toBeNull();
    replies().post(DISPATCH).reply(502).post(DISPATCH).reply(204);
    await expect(dispatch(api)).rejects.toMatchObject({ status: 502 });
  });

  const spent = { "x-ratelimit-remaining": "0", "x-ratelimit-reset": "1767226200", date: DATE };
  it.each([
    [429, { "retry-after": "7" }, "", { name: "RateLimited", waitMs: 7_000 }],
    [403, spent, "", { name: "RateLimited", waitMs: 600_000 }],
    [403, {}, "You have exceeded a secondary rate limit.", { waitMs: 60_000 }],
    [422, {}, "Validation Failed: was submitted too quickly", { waitMs: 60_000 }],
    [422, {}, "Validation Failed", { name: "HttpError" }],
    [403, {}, "This installation has been suspended", { name: "InstallationGone" }],
    [403, {}, "Resource not accessible by integration", { name: "HttpError" }],
  ])("with %i %j %s is told apart", async (status, headers, message, error) => {
    grantToken();
    replies().get(RUN).reply(status, { message }, headers);
    await expect(readWorkflowRun((await mockGitHub()).api, 70)).rejects.toMatchObject(error);
  });

  it.each([
    [404, "Not Found", "InstallationGone"],
    [403, "This installation has been suspended", "InstallationGone"],
    [401, "A JSON web token could not be decoded", "BadCredentials"],
    [404, "Integration not found", "BadCredentials"],
  ])("for a token, with %i %s, is not taken for the call's own", async (status, message, name) => {
    replies().post(TOKEN_PATH).reply(status, { message });
    await expect(readWorkflowRun((await mockGitHub()).api, 70)).rejects.toMatchObject({ name });
  });

  it("as the App names the settings to check", async () => {
    replies().get("/app/installations?per_page=100").reply(401, { message: "Bad credentials" });
    const app = await (await mockGitHub()).github.as();
    await expect(listInstallations(app)).rejects.toThrow(/APP_ID.*PRIVATE_KEY.*Bad credentials/);
  });

  it("on a revoked token is sent again with a new one, which is kept", async () => {
    const { api, github } = await mockGitHub();
    grantToken("old");
    replies().post(DISPATCH).reply(204);
    await dispatch(api);
    // Octokit itself waits out a 401 on a token that is only seconds old.
    vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + 60_000 });
    replies().post(DISPATCH).reply(401, { message: "Bad credentials" });
    grantToken("new");
    const sent = replies()
      .matchHeader("authorization", "token new")
      .post(DISPATCH)
      .twice()
      .reply(204);
    await dispatch(api);
    await dispatch({ ...api, octokit: await github.as(5) });
    expect(sent.isDone()).toBe(true);
  });
});
