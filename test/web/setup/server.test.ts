import { existsSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import nock from "nock";
import { describe, expect, it, onTestFinished } from "vitest";
import { startSandbox } from "../../../src/sandbox/sandbox.js";
import { readEnvFile } from "../../../src/web/setup/env-file.js";
import { startSetupServer } from "../../../src/web/setup/server.js";

const GITHUB = "http://127.0.0.1:9";
const NEW_APP = {
  id: 42,
  name: "Proofgate <b>",
  html_url: `${GITHUB}/apps/proofgate`,
  client_id: "Iv1.client",
  client_secret: "client-secret",
  pem: "line one\nline two\n",
  webhook_secret: "new#secret",
};

async function startSetup(apiUrl = GITHUB, others = {}) {
  const folder = mkdtempSync(join(tmpdir(), "setup-"));
  const envFile = join(folder, ".env");
  const server = await startSetupServer(
    { host: "127.0.0.1", port: 0, webhookPath: "/hook", apiUrl, webUrl: GITHUB, ...others },
    envFile,
  );
  onTestFinished(async () => {
    await server.close();
    rmSync(folder, { recursive: true });
  });
  async function get(path: string, query: Record<string, string> = {}) {
    const response = await fetch(`${server.url}${path}?${new URLSearchParams(query)}`);
    return { status: response.status, page: await response.text() };
  }
  return { ...server, envFile, get, key: new URL(server.link).searchParams.get("key") ?? "" };
}

describe("the setup server", () => {
  it("offers a private App with the webhook's full address", async () => {
    const { get, key, url } = await startSetup();
    const answers = { key, public_url: "https://gate.example.com/", organization: "acme" };
    const { page } = await get("/setup/review", answers);
    const field = /name="manifest" value="([^"]*)"/.exec(page)?.[1] ?? "";

    expect(page).toContain(`action="${GITHUB}/organizations/acme/settings/apps/new?state=${key}"`);
    expect(JSON.parse(field.replaceAll("&quot;", '"'))).toMatchObject({
      public: false,
      url: "https://gate.example.com",
      hook_attributes: { url: "https://gate.example.com/hook" },
      redirect_url: `${url}/setup/callback`,
      callback_urls: ["https://gate.example.com/sign-in/callback"],
      default_permissions: { checks: "write" },
    });
  });

  it("leaves out the events that an Enterprise Server may not know", async () => {
    const { get, key } = await startSetup(`${GITHUB}/api/v3`);
    const review = async () =>
      (await get("/setup/review", { key, public_url: "https://gate.example.com" })).page;

    nock(GITHUB).get("/api/v3/meta").reply(200, {});
    expect(await review()).toContain("sub_issues");
    nock(GITHUB).get("/api/v3/meta").reply(401, {}, { "x-github-enterprise-version": "3.17.0" });
    const page = await review();
    expect(page).toContain("workflow_run");
    expect(page).not.toContain("sub_issues");
  });

  it.each([
    [{ public_url: "gate.example.com" }, "must look like"],
    [{ public_url: "http://localhost:3000" }, "cannot reach a local address"],
    [{ public_url: "https://example.com", organization: '"><b>' }, "organization&#39;s login"],
  ])("asks again after %o", async (answers, problem) => {
    // This address is only compared, never called.
    const { get, key } = await startSetup(GITHUB, { webUrl: "https://github.example.com" });
    const { status, page } = await get("/setup/review", { key, ...answers });
    expect([status, page]).toEqual([400, expect.stringContaining(problem)]);
    expect(page).not.toContain("<b>");
  });

  it("gets the App's credentials from the sandbox, for a code that works once", async () => {
    const source = mkdtempSync(join(tmpdir(), "setup-"));
    writeFileSync(join(source, "README.md"), "A repository\n");
    const sandbox = await startSandbox({ source, permissions: {}, events: [] });
    onTestFinished(async () => {
      await sandbox.close();
      rmSync(source, { recursive: true });
    });
    const others = { webUrl: sandbox.web, webhookPath: "/api/github/webhooks" };
    const { get, key, url, envFile } = await startSetup(`${sandbox.api}/api/v3`, others);
    sandbox.deliverTo(url);
    async function confirm(public_url: string, headers = {}) {
      const { page } = await get("/setup/review", { key, public_url, organization: "acme" });
      const [, action, field] = /action="([^"]*)".*name="manifest" value="([^"]*)"/s.exec(page);
      const body = new URLSearchParams({
        manifest: field.replaceAll("&quot;", '"'),
        confirmed: "",
      });
      return fetch(action, { method: "POST", body, headers, redirect: "manual" });
    }

    expect((await confirm("http://127.0.0.1:9")).status).toBe(422);
    expect((await confirm(url, { origin: url })).headers.get("location")).toBeNull();
    const back = (await confirm(url)).headers.get("location");
    expect([(await fetch(back)).status, (await fetch(back)).status]).toEqual([200, 502]);
    const { APP_ID, WEBHOOK_SECRET, GITHUB_CLIENT_SECRET } = sandbox.env;
    expect(readEnvFile(envFile)).toMatchObject({ APP_ID, WEBHOOK_SECRET, GITHUB_CLIENT_SECRET });
  });

  it("does nothing for someone without the key", async () => {
    const { get, key, envFile } = await startSetup();
    const home = await get("/");
    expect(home.page).toContain("open the link that it printed");
    expect(home.page).not.toContain(key);
    expect((await get("/setup/review", { public_url: "https://example.com" })).status).toBe(403);
    expect((await get("/setup/callback", { code: "c", state: "other" })).status).toBe(403);
    expect(existsSync(envFile)).toBe(false);
  });

  it("saves the credentials privately, after what the file held, on a second try", async () => {
    const { get, key, envFile, registered } = await startSetup();
    writeFileSync(envFile, "\uFEFFPORT=8080\r\n# mine\r\nAPP_ID=", { mode: 0o644 });
    const exchange = "/app-manifests/c/conversions";
    nock(GITHUB).post(exchange).reply(502).post(exchange).reply(201, NEW_APP);

    await get("/setup/review", { key, public_url: "https://gate.example.com/hook" });
    const failed = await get("/setup/callback", { code: "c", state: key });
    expect(failed.page).toContain("GitHub answered 502");
    const { page } = await get("/setup/callback", { code: "c", state: key });

    expect(page).toContain("Proofgate &lt;b&gt; is created");
    expect(await registered).toEqual(NEW_APP);
    expect(statSync(envFile).mode & 0o777).toBe(0o600);
    expect(readFileSync(envFile, "utf8")).toContain("# mine");
    expect(readEnvFile(envFile)).toEqual({
      PORT: "8080",
      GHE_HOST: "127.0.0.1:9",
      GHE_PROTOCOL: "http",
      APP_ID: "42",
      PRIVATE_KEY: Buffer.from(NEW_APP.pem).toString("base64"),
      GITHUB_CLIENT_ID: "Iv1.client",
      GITHUB_CLIENT_SECRET: "client-secret",
      PROOFGATE_URL: "https://gate.example.com",
      WEBHOOK_SECRET: "new#secret",
    });
  });
});
