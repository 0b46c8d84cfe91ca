import { describe, expect, it } from "vitest";
import { findSecrets, redact } from "../../src/model/secrets.js";

const policy = { allow: [], patterns: ["corp-[0-9]{6}"] };
const filler = (length: number) => "A1B2".repeat(length).slice(0, length);

describe("findSecrets", () => {
  it.each([
    ["github-token", `ghs_${filler(36)}`],
    ["github-token", `github_pat_${filler(82)}`],
    ["gitlab-token", `glpat-${filler(20)}`],
    ["aws-access-key", `AKIA${filler(16)}`],
    ["aws-secret-key", `aws_secret_access_key = ${filler(40)}`],
    ["azure-storage-key", `AccountKey=${filler(86)}==`],
    ["google-api-key", `AIza${filler(35)}`],
    ["slack-token", `xoxb-1${filler(30)}`],
    ["slack-webhook", `https://hooks.slack.com/services/T${filler(8)}/B${filler(8)}/${filler(24)}`],
    ["stripe-key", `sk_live_${filler(24)}`],
    ["npm-token", `npm_${filler(36)}`],
    ["pypi-token", `pypi-AgE${filler(60)}`],
    ["sendgrid-key", `SG.${filler(22)}.${filler(43)}`],
    ["anthropic-key", `sk-ant-api03-${filler(90)}`],
    ["openai-key", `sk-proj-${filler(90)}`],
    ["private-key", `-----BEGIN OPENSSH ${"PRIVATE"} KEY-----`],
    ["secrets.patterns[0]", "corp-123456"],
  ])("names %s, and redact hides it", (rule, secret) => {
    const line = `const value = "${secret}";`;

    expect(findSecrets(line, policy)).toEqual([{ rule }]);
    expect(redact(line, policy)).not.toMatch(/A1B2|123456|BEGIN/);
  });

  it.each([
    "const token = process.env.GITHUB_TOKEN;",
    "postgres://postgres:postgres@localhost/test",
    "-----BEGIN PUBLIC KEY-----",
    `"integrity": "sha512-${filler(86)}=="`,
    "ghp_your_token_here",
  ])("lets %s pass", (line) => {
    expect(findSecrets(line, policy)).toEqual([]);
  });
});

describe("redact", () => {
  const begin = `-----BEGIN ${"PRIVATE"} KEY-----`;

  it.each([
    ["https://ci:hunter2@example.com/a", "https://ci:[redacted]@example.com/a"],
    ["Authorization: Bearer abcdefgh1234", "Authorization: Bearer [redacted]"],
    [
      '{"password": "abcdefgh"} ?token=abcdefgh&a=1',
      '{"password": "[redacted]"} ?token=[redacted]&a=1',
    ],
    [`a ${begin}\\n${filler(64)}\\n-----END PRIVATE KEY----- b`, "a [redacted] b"],
    [
      `${begin}\n${filler(64)}\n${filler(64)}\nthe key is cut off`,
      "[redacted]\nthe key is cut off",
    ],
    ["Unexpected token: somewhere", "Unexpected token: somewhere"],
  ])("%s", (text, expected) => {
    expect(redact(text, policy)).toBe(expected);
  });

  it("hides known values that overlap", () => {
    expect(redact("1 abcdefgh 2", policy, ["abcdef", "cdefgh"])).toBe("1 [redacted] 2");
  });
});
