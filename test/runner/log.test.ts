import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { sha256 } from "../../src/model/digest.js";
import { CheckLog } from "../../src/runner/log/check-log.js";
import { checkEnvironment, secretValues } from "../../src/runner/process/environment.js";
import { folderWith, GITHUB_TOKEN, KEY_LINE, PRIVATE_KEY } from "./support.js";

const file = join(folderWith(), "check.log");
const secrets = { policy: { allow: [], patterns: ["corp-[0-9]{6}"] }, values: ["pässword one"] };

function logOf(text: string, chunkBytes: number, limitBytes = 1_000_000) {
  const log = new CheckLog({ file, limitBytes, secrets, onText: () => undefined });
  const bytes = Buffer.from(text);
  for (let start = 0; start < bytes.length; start += chunkBytes) {
    log.write(bytes.subarray(start, start + chunkBytes));
  }
  return { ...log.close(), content: readFileSync(file) };
}

describe("a check's log", () => {
  it("is redacted alike wherever its chunks are cut", () => {
    const coloured = `${GITHUB_TOKEN.slice(0, 9)}\x1b[1m${GITHUB_TOKEN.slice(9)}`;
    const text = `a ${coloured} é\n${PRIVATE_KEY}\nb pässword one\r\ncorp-123456`;

    fc.assert(
      fc.property(fc.integer({ min: 1, max: 200 }), (size) => {
        expect(String(logOf(text, size).content)).toBe(
          "a [redacted] é\n[redacted]\nb [redacted]\r\n[redacted]",
        );
      }),
      { seed: 1, numRuns: 40 },
    );
  });

  it.each([
    ["lines", `${PRIVATE_KEY}\n${GITHUB_TOKEN} ${"text ".repeat(40)}\n`],
    ["one endless line", `${GITHUB_TOKEN} pässword one ${"text ".repeat(40)}`],
  ])("keeps the head and tail of %s, and no part of a secret at either cut", (_, unit) => {
    fc.assert(
      fc.property(fc.integer({ min: 200_000, max: 203_000 }), (limit) => {
        const log = logOf(`first ${unit.repeat(1_500)} last`, 60_001, limit);

        expect(log).toMatchObject({ truncated: true, bytes: log.content.length });
        expect(log.bytes).toBeLessThanOrEqual(limit);
        expect(log.sha256).toBe(sha256(log.content));
        expect(String(log.content)).toMatch(/^first .*is left out.* last$/s);
        expect(String(log.content)).not.toMatch(new RegExp(`a1B2|word|${KEY_LINE.slice(-8)}`));
      }),
      { seed: 1, numRuns: 5, endOnFailure: true },
    );
  });

  it("is whole when it fits, even past half of its limit", () => {
    const text = "ünïcode line\n".repeat(12_000);

    const log = logOf(text, 777, 200_000);

    expect(String(log.content)).toBe(text);
    expect(log.truncated).toBe(false);
  });
});

describe("a check's environment", () => {
  it("lacks the runner's tokens and command files", () => {
    const names = [
      "ACTIONS_RUNTIME_TOKEN",
      "GITHUB_TOKEN",
      "GITHUB_ENV",
      "GITHUB_PATH",
      "CI",
      "PATH",
    ];

    const env = checkEnvironment(Object.fromEntries(names.map((name) => [name, "x"])));

    expect(Object.keys(env)).toEqual(["CI", "PATH"]);
  });

  it.each([
    ["API_KEY", "abcdefgh", true],
    ["db_password", "abcdefgh", true],
    ["SSH_AUTH_SOCK", "/tmp/agent", false],
    ["GIT_AUTHOR_NAME", "reviewer", false],
    ["KEYBOARD", "us-intl", false],
    ["USE_TOKEN", "true", false],
  ])("%s=%s is secret: %s", (name, value, isSecret) => {
    expect(secretValues({ [name]: value }).includes(value)).toBe(isSecret);
  });
});
