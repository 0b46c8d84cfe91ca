import { once } from "node:events";
import { request } from "node:http";
import { text } from "node:stream/consumers";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { countGitHubCall } from "../../src/app/metrics.js";
import type { Services } from "../../src/app/services.js";
import type { ServerRole } from "../../src/app/settings.js";
import { GitHubClock } from "../../src/github/clock.js";
import { LIMITS } from "../../src/model/limits.js";
import { enqueue } from "../../src/store/queue/enqueue.js";
import type { ServedApp } from "../../src/web/served-app.js";
import { startServer, webRoutes } from "../../src/web/server.js";
import { openTestDatabase, silentLog } from "../support/database.js";

const HEADERS = {
  "x-github-delivery": "id-1",
  "x-github-event": "ping",
  "x-hub-signature-256": "sha256=00",
};

async function serve(role: ServerRole = "all", port = 0) {
  const database = await openTestDatabase();
  const receiveWebhook = vi.fn().mockResolvedValue("accepted");
  const services = { log: silentLog, github: { clock: new GitHubClock() } } as Services;
  const settings = { role, host: "127.0.0.1", port, webhookPath: "/hook" };
  const server = await startServer({ database, services, receiveWebhook }, settings);
  onTestFinished(() => server.close());
  const deliver = (headers: Record<string, string> = HEADERS, body = "{}") =>
    fetch(`${server.url}/hook?source=test`, { method: "POST", headers, body });
  const get = (path: string) => fetch(server.url + path);
  return { ...server, database, receiveWebhook, deliver, get };
}

describe("the webhook route", () => {
  it("passes the body on unchanged, and answers by the outcome", async () => {
    const { deliver, receiveWebhook } = await serve();
    const body = JSON.stringify({ title: "é😀".repeat(50_000) });
    expect((await deliver(HEADERS, body)).status).toBe(200);
    expect(receiveWebhook.mock.calls).toEqual([
      [{ id: "id-1", name: "ping", signature: "sha256=00", body }],
    ]);
    for (const outcome of ["bad_signature", "bad_payload"]) {
      receiveWebhook.mockResolvedValue(outcome);
      expect((await deliver()).status).toBe(400);
    }
    receiveWebhook.mockRejectedValue(new Error("inner detail"));
    const failed = await deliver();
    expect(failed.status).toBe(503);
    expect(await failed.text()).not.toContain("inner detail");
  });

  it("refuses a delivery that lacks a header", async () => {
    const { deliver, receiveWebhook } = await serve();
    for (const name of Object.keys(HEADERS)) {
      expect((await deliver({ ...HEADERS, [name]: "" })).status, name).toBe(400);
    }
    expect(receiveWebhook).not.toHaveBeenCalled();
  });

  it.each([
    ["declared", { "content-length": LIMITS.webhookBytes + 1 }, 1],
    ["streamed", {}, LIMITS.webhookBytes + 1],
  ])("refuses a %s body past the limit before its end", async (_name, headers, bytes) => {
    const { url, receiveWebhook } = await serve();
    const sending = request(`${url}/hook`, { method: "POST", headers: { ...HEADERS, ...headers } });
    sending.write(Buffer.alloc(bytes));
    const [response] = await once(sending, "response");
    expect([response.statusCode, await text(response)]).toEqual([
      413,
      expect.stringMatching("25 MB"),
    ]);
    expect(receiveWebhook).not.toHaveBeenCalled();
    sending.destroy();
  });

  it("answers a delivery in hand before it closes", async () => {
    const { deliver, receiveWebhook, close } = await serve();
    receiveWebhook.mockImplementation(async () => {
      void close();
      await new Promise(setImmediate);
      return "accepted";
    });
    expect((await deliver()).status).toBe(200);
  });
});

describe("the other routes", () => {
  it("report the queue and the counters, and then the database's absence", async () => {
    const { get, deliver, database } = await serve();
    await enqueue(database.db, [{ kind: "pull", installation_id: 1, repository_id: 1, id: "1" }]);
    await deliver();
    countGitHubCall("GET", 200);
    const jobs = { waiting: 1, running: 0, parked: 0 };
    expect(await (await get("/readyz")).json()).toEqual({ ready: true, jobs });
    const metrics = await (await get("/metrics")).text();
    expect(metrics).toContain('proofgate_jobs{state="waiting"} 1');
    expect(metrics).toContain('proofgate_deliveries_total{outcome="accepted"}');
    expect(metrics).toContain('proofgate_github_calls_total{method="GET",status="200"} 1');
    expect(await (await get("/")).text()).toContain("GITHUB_CLIENT_SECRET");

    await database.close();
    expect([(await get("/healthz")).status, (await get("/readyz")).status]).toEqual([200, 503]);
    expect(await (await get("/metrics")).text()).toContain("proofgate_database_up 0");
  });

  it("make the sign-in's cookie Secure behind HTTPS", async () => {
    const client = { id: "id", secret: "secret", apiUrl: "", webUrl: "https://github.invalid" };
    const services = { publicUrl: "https://gate.example.com", github: {} };
    const app = { database: {}, services } as ServedApp;
    const { headers } = await webRoutes(app, { client }).request("/sign-in/github");

    expect(headers.get("set-cookie")).toMatch(/^__Host-.*HttpOnly; Secure; SameSite=Lax$/);
    expect(new URL(headers.get("location") ?? "").searchParams.get("redirect_uri")).toBe(
      "https://gate.example.com/sign-in/callback",
    );
  });

  it("are only health and metrics on a worker", async () => {
    const { get, deliver } = await serve("worker");
    const answers = await Promise.all([deliver(), get("/"), get("/readyz"), get("/metrics")]);
    expect(answers.map(({ status }) => status)).toEqual([404, 404, 200, 200]);
  });

  it("name a port that is taken", async () => {
    const port = Number(new URL((await serve()).url).port);
    await expect(serve("all", port)).rejects.toThrow(`Port ${port} is in use`);
  });
});
