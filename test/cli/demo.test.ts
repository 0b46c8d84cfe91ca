import { expect, it } from "vitest";
import { runCli } from "../support/cli.js";

it("tells its story to the end, and exits by itself when nobody watches", async () => {
  const { code, stdout, stderr } = await runCli(["demo"]);
  expect({ code, stderr }, stdout).toEqual({ code: 0, stderr: "" });
  expect(stdout).toContain("Every step came out as told");
}, 300_000);

it("takes an agent's work from a failure to a merge, and says that the agent is a script", async () => {
  const { code, stdout, stderr } = await runCli(["demo", "--agent"]);
  expect({ code, stderr }, stdout).toEqual({ code: 0, stderr: "" });
  expect(stdout).toContain("The agent is a script");
  expect(stdout).toContain("Every step came out as told");
}, 300_000);
