import { expect, it } from "vitest";
import { runCli } from "../support/cli.js";

it("tells its story to the end, and exits by itself when nobody watches", async () => {
  const { code, stdout, stderr } = await runCli(["demo"]);
  expect({ code, stderr }, stdout).toEqual({ code: 0, stderr: "" });
  expect(stdout).toContain("Every step came out as told");
}, 300_000);
