import { describe, expect, it } from "vitest";
import { createLog } from "../../src/app/log.js";

function capture(logFormat: "json" | "pretty") {
  const lines: string[] = [];
  const settings = { logLevel: "info", logFormat, webhookSecret: "the-hook-word" } as const;
  return { lines, log: createLog(settings, { write: (line) => void lines.push(line) }) };
}

describe("createLog", () => {
  it.each([
    ["a token in the message", `ghs_${"a".repeat(36)}`, {}],
    ["the webhook secret", "the-hook-word", {}],
    ["a nested field", "", { request: { headers: { authorization: "open-sesame" } } }],
    ["a connection string", "", { err: new Error("postgres://app:open-sesame@db.invalid/x") }],
    ["an error's request", "", { err: Object.assign(new Error("no"), { request: "open-sesame" }) }],
  ])("hides %s", (_name, secret, fields) => {
    const { lines, log } = capture("json");
    log.warn(fields, `saw ${secret}`);
    expect(lines.join()).not.toContain(secret || "open-sesame");
    expect(lines.map((line) => JSON.parse(line).level)).toEqual(["warn"]);
  });

  it("keeps a record on one plain line for a terminal", () => {
    const { lines, log } = capture("pretty");
    log.debug("below the level");
    log.info({ port: 3000 }, "two\nlines");
    expect(lines).toEqual([expect.stringMatching(/^\S+Z INFO {2}two lines port=3000\n$/)]);
  });
});

it.each(["adminToken", "boardToken"])("the %s is hidden wherever it turns up", (name) => {
  const lines: string[] = [];
  const settings = { logLevel: "info", logFormat: "json", [name]: "some-private-words" } as const;
  createLog(settings, { write: (line) => lines.push(line) }).warn("Refused: some-private-words");
  expect(lines.join()).toContain("Refused");
  expect(lines.join()).not.toContain("some-private-words");
});
