import { createHmac, createSign } from "node:crypto";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { load } from "js-yaml";
import { afterAll, afterEach, expect } from "vitest";
import { startSandbox } from "../../src/sandbox/sandbox.js";
import { createContract } from "../support/contract.js";
import type { Tree } from "../support/contract-descriptions.js";

const manifest: Tree = load(readFileSync("app.yml", "utf8"));

function appJwt({ APP_ID, PRIVATE_KEY }: Tree) {
  const now = Math.floor(Date.now() / 1000);
  const parts = [{ alg: "RS256" }, { iss: APP_ID, iat: now - 30, exp: now + 570 }];
  const unsigned = parts
    .map((part) => Buffer.from(JSON.stringify(part)).toString("base64url"))
    .join(".");
  return `${unsigned}.${createSign("RSA-SHA256").update(unsigned).sign(PRIVATE_KEY, "base64url")}`;
}

/** A sandbox with a listener in the App's place. After each test, all traffic must have kept the contract. */
export async function startHarness(morePermissions = {}) {
  const source = mkdtempSync(join(tmpdir(), "harness-"));
  writeFileSync(join(source, "README.md"), "one\ntwo\n");
  const { observe, violations } = createContract();
  const sandbox = await startSandbox({
    source,
    observe,
    permissions: { ...manifest.default_permissions, ...morePermissions },
    events: manifest.default_events,
  });

  const received: Tree[] = [];
  const listener = createServer(async (request, response) => {
    const body = await text(request);
    if (request.url !== "/readyz") {
      const digest = createHmac("sha256", sandbox.env.WEBHOOK_SECRET).update(body).digest("hex");
      const {
        "x-github-event": event,
        "x-github-delivery": guid,
        "x-hub-signature-256": signature,
      } = request.headers;
      const payload = JSON.parse(body);
      received.push({
        name: [event, payload.action].filter(Boolean).join("."),
        guid,
        payload,
        signed: signature === `sha256=${digest}`,
      });
    }
    response.end(JSON.stringify({ ready: true, jobs: { waiting: 0, running: 0, parked: 0 } }));
  });
  await once(listener.listen(0, "127.0.0.1"), "listening");
  sandbox.deliverTo(`http://127.0.0.1:${(listener.address() as AddressInfo).port}`);

  const tokens: Record<string, string> = { jwt: appJwt(sandbox.env) };

  /** `route` is "METHOD path". A path with no leading slash is under the repository. */
  async function call(who: string, route: string, body?: unknown, headers = {}) {
    const [method, path = ""] = route.split(" ");
    const url = path.startsWith("/") ? path : `/repos/${sandbox.repo}/${path}`.replace(/\/$/, "");
    const response = await fetch(sandbox.api + url, {
      method,
      body: JSON.stringify(body),
      headers: {
        authorization: `Bearer ${tokens[who] ?? who}`,
        ...(who === "app" && { "x-github-api-version": "2026-03-10" }),
        ...headers,
      },
    });
    const raw = await response.text();
    const isJson = response.headers.get("content-type")?.includes("json") && raw !== "";
    return {
      status: response.status,
      headers: response.headers,
      raw,
      body: (isJson ? JSON.parse(raw) : raw) as Tree,
    };
  }

  async function ok(who: string, route: string, body?: unknown) {
    const reply = await call(who, route, body);
    expect(reply.status, `${route}: ${reply.raw}`).toBeLessThan(300);
    return reply.body;
  }

  /** The status of a call that may itself break the contract. */
  async function refusal(who: string, route: string, body?: unknown) {
    const before = violations.length;
    const { status } = await call(who, route, body);
    violations.push(...violations.splice(before).filter((line) => !line.includes(": request ")));
    return status;
  }

  async function graphql(who: string, query: string, variables = {}) {
    return ok(who, "POST /graphql", { query, variables });
  }

  async function query(selection: string) {
    const [owner, name] = sandbox.repo.split("/");
    const reply = await graphql(
      "app",
      `{ repository(owner: "${owner}", name: "${name}") { ${selection} } }`,
    );
    expect(reply.errors).toBeUndefined();
    return reply.data.repository;
  }

  const tip = async (branch: string) =>
    (await ok("author", `GET git/ref/heads/${branch}`)).object.sha;

  /** Commits files onto `from`, and points `branch` there. A null file is deleted. */
  async function commit(branch: string, files: Record<string, string | null>, from = branch) {
    const parent = await tip(from);
    const entries = Object.entries(files).map(([path, content]) => ({
      path,
      mode: "100644",
      ...(content === null ? { sha: null } : { content }),
    }));
    const tree = await ok("author", "POST git/trees", { base_tree: parent, tree: entries });
    const { sha } = await ok("author", "POST git/commits", {
      message: `Change ${branch}`,
      tree: tree.sha,
      parents: [parent],
    });
    await (from === branch
      ? ok(branch === "main" ? "admin" : "author", `PATCH git/refs/heads/${branch}`, { sha })
      : ok("author", "POST git/refs", { ref: `refs/heads/${branch}`, sha }));
    return sha;
  }

  async function openPull(
    head: string,
    { files = { [head]: "new\n" }, base = "main", ...fields }: Tree = {},
  ) {
    await commit(head, files, base);
    return ok("author", "POST pulls", { title: head, head, base, ...fields });
  }

  const check = (head_sha: string, conclusion = "success", who = "app") =>
    ok(who, "POST check-runs", { name: "proofgate", head_sha, conclusion });

  /** The webhooks that came since this was last called. */
  async function webhooks() {
    await ok("admin", "POST /_sandbox/settle");
    return received.splice(0);
  }

  const events = async () => (await webhooks()).map(({ name }) => name);

  const [installation] = await ok("jwt", "GET /app/installations");
  tokens.app = (await ok("jwt", `POST /app/installations/${installation.id}/access_tokens`)).token;

  afterEach(async () => {
    await webhooks();
    expect(violations.splice(0)).toEqual([]);
  });
  afterAll(async () => {
    await sandbox.close();
    listener.close();
    rmSync(source, { recursive: true });
  });

  return {
    sandbox,
    installation,
    tokens,
    violations,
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
  };
}
