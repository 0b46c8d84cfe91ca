import { describe, expect, it } from "vitest";
import { starterConfig } from "../../src/app/scaffold/starter/config.js";
import { activeEndpoints } from "../../src/model/config/lookup.js";
import { configOf } from "../model/config/samples.js";
import { folderWith } from "./folder.js";

const manifest = (more = {}) =>
  JSON.stringify({ scripts: { build: "tsc", test: "vitest" }, dependencies: { a: "1" }, ...more });
const PYTHON = ".proofgate/venv/bin/python";
const PIP = `python3 -m venv .proofgate/venv && ${PYTHON} -m pip install`;
const PYTEST = [`${PYTHON} -m pytest --junitxml=reports/pytest.xml`];
const NPM = ["npm run build", "npm test"];
const GO = ["go build ./...", "go test ./..."];

describe("starterConfig", () => {
  it.each([
    [{ "package.json": manifest(), "package-lock.json": "" }, "npm ci", NPM],
    [{ "package.json": `\uFEFF${manifest()}` }, "npm install --no-package-lock", NPM],
    [{ "package.json": manifest({ dependencies: {} }), Makefile: "test:" }, null, NPM],
    [
      { "package.json": manifest(), "pnpm-lock.yaml": "" },
      "corepack pnpm install --frozen-lockfile",
      ["corepack pnpm run build", "corepack pnpm test"],
    ],
    [
      {
        "package.json": manifest({ scripts: { test: "jest" } }),
        "yarn.lock": "",
        ".yarnrc.yml": "",
      },
      "corepack yarn install --immutable",
      ["corepack yarn test"],
    ],
    [
      { "requirements.txt": "", "tests/test_a.py": "" },
      `${PIP} -r requirements.txt pytest`,
      PYTEST,
    ],
    [
      { "pyproject.toml": '[project]\n[project.optional-dependencies]\ndev = ["pytest"]' },
      `${PIP} -e ".[dev]" pytest`,
      PYTEST,
    ],
    [{ "go.mod": "" }, "go mod download", GO],
    [
      { "Cargo.toml": "", "Cargo.lock": "" },
      "cargo fetch --locked",
      ["cargo build --workspace", "cargo test --workspace"],
    ],
    [
      { Makefile: "build := x\r\nall docs: a\r\n\ttest: b\r\ncheck:\r\n" },
      null,
      ["make all", "make check"],
    ],
    [
      { "go.mod": "", "package.json": manifest(), "package-lock.json": "" },
      "npm ci && go mod download",
      [...NPM, ...GO],
    ],
    [{ "package.json": manifest({ scripts: { test: "echo no test specified" } }) }, null, []],
    [{}, null, []],
  ])("finds the commands of project %#", (files, setup, commands) => {
    const config = configOf(starterConfig(folderWith(files)));

    expect(config.projects[0].setup).toBe(setup);
    expect(activeEndpoints(config).map(({ endpoint }) => endpoint.check_method)).toEqual(commands);
  });

  it.each([
    ["My Site (2)", "my-site-2"],
    ["2048", "2048"],
    ["日本語", "project"],
  ])("makes an id of the folder %s", (folder, id) => {
    const config = configOf(starterConfig(folderWith({ "go.mod": "" }, folder)));

    expect(config.projects[0].project_id).toBe(id);
  });

  it("names a broken package.json", () => {
    expect(() => starterConfig(folderWith({ "package.json": "{" }))).toThrow("package.json is not");
  });
});
