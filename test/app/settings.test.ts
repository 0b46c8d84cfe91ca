import { generateKeyPairSync } from "node:crypto";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { afterAll, describe, expect, it } from "vitest";
import { hasCredentials, readSettings } from "../../src/app/settings.js";

const { privateKey } = generateKeyPairSync("rsa", { modulusLength: 1024 });
const pem = privateKey.export({ type: "pkcs1", format: "pem" }).toString();
const base = { APP_ID: "7", PRIVATE_KEY: pem, WEBHOOK_SECRET: "secret" };
const folder = mkdtempSync(join(tmpdir(), "settings-"));

afterAll(() => rmSync(folder, { recursive: true }));

function keyFile(name: string, content: string | Buffer) {
  writeFileSync(join(folder, name), content);
  return { PRIVATE_KEY: "", PRIVATE_KEY_PATH: join(folder, name) };
}

describe("readSettings", () => {
  it("fills in Probot's defaults, and takes an empty variable as unset", () => {
    expect(readSettings({ ...base, PORT: "", DATABASE_URL: " " })).toEqual({
      appId: 7,
      privateKey: pem,
      webhookSecret: "secret",
      webhookPath: "/api/github/webhooks",
      host: "localhost",
      port: 3000,
      apiUrl: "https://api.github.com",
      webUrl: "https://github.com",
      dataDir: resolve(".proofgate/data"),
      role: "all",
      logLevel: "info",
    });
  });

  it("points at GitHub Enterprise Server", () => {
    const env = { ...base, GHE_HOST: "127.0.0.1:81", GHE_PROTOCOL: "http", LOG_LEVEL: "WARN" };
    expect(readSettings(env, { role: "web" })).toMatchObject({
      apiUrl: "http://127.0.0.1:81/api/v3",
      webUrl: "http://127.0.0.1:81",
      logLevel: "warn",
      role: "web",
    });
  });

  it.each(["github.com", "acme.ghe.com"])("finds the API of %s on a host of its own", (host) => {
    expect(readSettings({ ...base, GHE_HOST: host }, {})).toMatchObject({
      apiUrl: `https://api.${host}`,
      webUrl: `https://${host}`,
    });
  });

  it.each([
    ["escaped newlines", { PRIVATE_KEY: pem.replaceAll("\n", "\\n") }],
    ["base64", { PRIVATE_KEY: Buffer.from(pem).toString("base64") }],
    ["PKCS #8", { PRIVATE_KEY: privateKey.export({ type: "pkcs8", format: "pem" }).toString() }],
    ["a file with CRLF", keyFile("crlf.pem", pem.replaceAll("\n", "\r\n"))],
    ["a file in UTF-16", keyFile("wide.pem", Buffer.from(`\uFEFF${pem}`, "utf16le"))],
  ])("reads a key from %s", (_name, env) => {
    expect(readSettings({ ...base, ...env }).privateKey).toBe(pem);
  });

  it.each([
    [{ WEBHOOK_SECRET: "" }, "WEBHOOK_SECRET must be set"],
    [{ APP_ID: "Iv1.abc" }, "APP_ID must be the number"],
    [{ APP_ID: undefined }, "APP_ID must be the number"],
    [{ PRIVATE_KEY: undefined }, "PRIVATE_KEY or PRIVATE_KEY_PATH must be set"],
    [{ PRIVATE_KEY: "cut short" }, "PRIVATE_KEY does not hold an RSA private key"],
    [{ PRIVATE_KEY: "", PRIVATE_KEY_PATH: "/absent.pem" }, "Cannot read PRIVATE_KEY_PATH"],
    [{ PRIVATE_KEY: "", PRIVATE_KEY_PATH: pem }, "it holds a key, not a path"],
    [{ PORT: "70000" }, "PORT must be from 0 to 65535"],
    [{ GHE_HOST: "https://github.example.com" }, "GHE_HOST must be a host name alone"],
    [{ DATABASE_URL: "mysql://db.example.com" }, "DATABASE_URL must look like"],
    [{ WEBHOOK_PATH: "hooks" }, "WEBHOOK_PATH must be a path"],
    [{ PROOFGATE_URL: "gate.example.com" }, "PROOFGATE_URL must be the server's address"],
    [{ PROOFGATE_URL: "https://example.com/gate" }, "with no path"],
    [{ LOG_LEVEL: "loud" }, "LOG_LEVEL must be one of"],
  ])("refuses bad settings, case %#", (env, message) => {
    expect(() => readSettings({ ...base, ...env })).toThrow(message);
  });

  it("counts half a set of credentials as credentials", () => {
    expect([{}, { APP_ID: "" }, { APP_ID: "7" }].map(hasCredentials)).toEqual([false, false, true]);
  });
});
