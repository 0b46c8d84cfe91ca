import { join } from "node:path";
import { describe, expect, it, vi } from "vitest";
import { loadLocalConfig } from "../../src/runner/local-config.js";
import { sample } from "../model/config/samples.js";
import { runCli } from "../support/cli.js";
import { folderWith } from "./folder.js";

const FILE = ".github/proofgate.yml";
const FAULTY = sample({ endpoint: "severty: high" });

describe("proofgate validate", () => {
  it("finds the file from a subfolder, and advises without colour in a pipe", async () => {
    const root = folderWith({
      ".github/proofgate.yaml": sample({ endpoint: "check_method: make" }),
      "a/b/c": "",
    });

    const { code, stdout } = await runCli(["validate"], {
      cwd: join(root, "a/b"),
      env: { CI: "1" },
    });

    expect(code).toBe(0);
    expect(stdout.split("\n")).toEqual([
      expect.stringMatching(
        /^advice .github\/proofgate.yaml, line 8: `build` passes on exit code 0/,
      ),
      ".github/proofgate.yaml is valid: 1 project, 1 active endpoint.",
      "",
    ]);
  });

  it("prints the configuration with its defaults", async () => {
    const cwd = folderWith({ "a.yml": sample() });

    const { stdout } = await runCli(["validate", "a.yml", "--json"], { cwd });

    expect(JSON.parse(stdout)).toMatchObject({
      valid: true,
      config: { timezone: "UTC", gate: { lane: "review" } },
      errors: [],
    });
  });

  it.each([
    [{ [FILE]: FAULTY }, 9, "did you mean `severity`?"],
    [{ ".git/HEAD": "" }, 1, `Found no ${FILE}`],
  ])("exits 2 with the errors as JSON (%#)", async (files, line, words) => {
    const { code, stdout } = await runCli(["validate", "--json"], { cwd: folderWith(files) });

    expect(code).toBe(2);
    expect(JSON.parse(stdout)).toMatchObject({
      valid: false,
      config: null,
      errors: [{ line, path: expect.any(String), message: expect.stringContaining(words) }],
    });
  });

  it("names a file that is not there, with no stack", async () => {
    expect(await runCli(["validate", "nope.yml"], { cwd: folderWith({}) })).toEqual({
      code: 2,
      stdout: "",
      stderr: "Can't read nope.yml: there is no such file; check the path.\n",
    });
  });
});

describe("loadLocalConfig", () => {
  it("throws the errors with their lines", async () => {
    await expect(loadLocalConfig(folderWith({ [FILE]: FAULTY }))).rejects.toThrow(
      `${FILE}, line 9`,
    );
  });

  it("warns of a shared file that it had to leave out", async () => {
    const warn = vi.fn();

    await loadLocalConfig(folderWith({ [FILE]: `_extends: policy\n${sample()}` }), warn);

    expect(warn.mock.calls).toEqual([[expect.stringContaining("`policy` can't be fetched")]]);
  });
});

it.each([".github/proofgate.yml.txt", "Proofgate.YML"])("names the misnamed %s", async (path) => {
  await expect(loadLocalConfig(folderWith({ [path]: sample() }))).rejects.toThrow(
    `${path} is not read`,
  );
});
