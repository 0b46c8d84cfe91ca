import { readFileSync } from "node:fs";
import { describe, expect, it, vi } from "vitest";
import { CLI_COMMANDS } from "../../src/cli/commands.js";
import { isColourful, printable } from "../../src/cli/output.js";
import { runCli, startCli } from "../support/cli.js";

describe("proofgate", () => {
  it("lists every command, under a heading", async () => {
    const { code, stdout } = await runCli(["--help"]);

    expect(code).toBe(0);
    expect(stdout).toMatch(/^In a checkout:\n {2}init .*^The server:\n {2}serve /ms);
    for (const { name } of CLI_COMMANDS) {
      expect(stdout).toContain(`\n  ${name.split(" ")[0]} `);
    }
  });

  it.each(CLI_COMMANDS)("has an example of $name", ({ name, example }) => {
    expect(example).toContain(`proofgate ${name}`);
  });

  it("shows a command's options and example", async () => {
    const { code, stdout } = await runCli(["check", "--help"]);

    expect(code).toBe(0);
    expect(stdout).toMatch(/--base <BRANCH>.*Example:\s+proofgate check/s);
  });

  it("prints the package's version", async () => {
    const { version } = JSON.parse(readFileSync("package.json", "utf8"));

    expect(await runCli(["--version"])).toEqual({ code: 0, stdout: `${version}\n`, stderr: "" });
  });

  it.each([
    [[], "Usage: proofgate"],
    [["valdate"], "Did you mean validate?"],
    [["validate", "a", "b"], "too many arguments"],
    [["serve", "--role", "chef"], "all, web, worker"],
  ])("exits 2 on wrong usage: %j", async (args, words) => {
    expect(await runCli(args)).toEqual({
      code: 2,
      stdout: "",
      stderr: expect.stringContaining(words),
    });
  });

  it("still prints one JSON document on wrong usage", async () => {
    const { code, stdout } = await runCli(["validate", "--json", "--nope"]);

    expect([code, JSON.parse(stdout)]).toEqual([2, { error: "error: unknown option '--nope'" }]);
  });

  it("is quiet when its reader goes away", async () => {
    const { child, finished } = startCli(["--help"]);
    child.stdout.destroy();

    expect(await finished).toMatchObject({ code: 0, stderr: "" });
  });
});

describe("output", () => {
  it.each([
    [true, "", true],
    [true, "1", false],
    [false, "", false],
  ])("on a terminal: %s, NO_COLOR=%j: colour is %s", (isTTY, noColour, expected) => {
    vi.stubEnv("NO_COLOR", noColour).stubEnv("TERM", "xterm");
    const actual = isColourful({ isTTY });
    vi.unstubAllEnvs();

    expect(actual).toBe(expected);
  });

  it("keeps users' text from driving the terminal", () => {
    expect(printable("a\u001b[2J\tb\n")).toBe("a\uFFFD[2J\tb\n");
  });
});
