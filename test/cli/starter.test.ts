import { describe, expect, it } from "vitest";
import { starterConfig } from "../../src/app/scaffold/starter/config.js";
import { activeEndpoints } from "../../src/model/config/lookup.js";
import { configOf } from "../model/config/samples.js";
import { folderWith } from "./folder.js";

const manifest = (more = {}) =>
  JSON.stringify({ scripts: { build: "tsc", test: "vitest" }, dependencies: { a: "1" }, ...more });
const PYTHON = ".proofgate/venv/bin/python";
const PIP = `python3 -m venv .proofgate/venv && ${PYTHON} -m pip install`;
const PYTEST = [`${PYTHON} -m pytest --junitxml=.proofgate/pytest.xml`];
const NPM = ["npm run build", "npm test"];
const GO = ["go build -o /dev/null ./...", "go test -v -count=1 ./..."];

describe("starterConfig", () => {
  it.each([
    [{ "package.json": manifest(), "package-lock.json": "" }, "npm ci", NPM],
    [{ "package.json": `\uFEFF${manifest()}` }, "npm install --no-package-lock", NPM],
    [{ "package.json": manifest({ dependencies: {} }), Makefile: "test:" }, null, NPM],
    [
      { "package.json": manifest(), "pnpm-lock.yaml": "lockfileVersion: '6.0'" },
      "npx --yes pnpm@8 install --frozen-lockfile",
      ["npx --yes pnpm@8 run build", "npx --yes pnpm@8 run test"],
    ],
    [
      { "package.json": manifest({ packageManager: "bun@1.2.3" }), "package-lock.json": "" },
      "npx --yes bun@1.2.3 install",
      ["npx --yes bun@1.2.3 run build", "npx --yes bun@1.2.3 run test"],
    ],
    [
      {
        "package.json": manifest({ scripts: { test: "jest" } }),
        "yarn.lock": "",
        ".yarnrc.yml": "",
      },
      "corepack yarn install --immutable",
      ["corepack yarn run test"],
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
    [
      {
        "pyproject.toml": "[project]\r\n[dependency-groups]\r\ndev = []\r\ntests = []",
        "tests/a": "",
      },
      `${PIP} "pip>=25.1" && ${PYTHON} -m pip install -e . --group tests pytest`,
      PYTEST,
    ],
    [
      { "setup.py": "extras_require={'test': ['a']}", "test.py": "" },
      `${PIP} -e ".[test]" pytest`,
      [`${PYTEST[0]} test.py`],
    ],
    [
      { Pipfile: '[packages]\nflask = "*"\nmine = { path = "." }', "a_test.py": "" },
      `${PIP} flask pytest`,
      PYTEST,
    ],
    [
      {
        "pyproject.toml": '[project]\noptional-dependencies.tests = [\n  "a",\n]',
        "tox.ini":
          "[testenv]\ndeps =\n  pytest\n  mock >= 4 # why\n  old: six\n  -r {x}\ncommands = a",
      },
      `${PIP} -e ".[tests]" pytest 'mock>=4'`,
      PYTEST,
    ],
    [{ Makefile: "test:\n\t./run", "test/a": "" }, null, ["make -B test"]],
    [{ Makefile: ".PHONY: all test\ntest:\n\t./run", "test/a": "" }, null, ["make test"]],
    [{ "package.json": manifest({ scripts: { test: 'echo "Soon" && exit 0' } }) }, null, []],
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
    ["mocha --reporter spec --bail test/", {}, 1],
    ["nyc --reporter=lcov mocha 2>&1", {}, 1],
    ["eslint . && npm run unit", {}, 1],
    ["node --import tsx --test", {}, 1],
    ["./scripts/test.sh", { vitest: "3" }, 1],
    ["jest --reporters=default --reporters=jest-junit", {}, 1],
    ["jest --reporters=jest-junit", { jest: "29" }, undefined],
    ["node --test --test-reporter=dot", {}, undefined],
    ["tape test/*.js | tap-spec", { tape: "5" }, undefined],
    ["karma start", { karma: "6", mocha: "10" }, undefined],
    ["node test.js", {}, undefined],
  ])("asks `%s` for a test only if it prints a count", (test, devDependencies, least) => {
    const text = manifest({ scripts: { test, unit: "jest" }, devDependencies });
    const [only] = activeEndpoints(configOf(starterConfig(folderWith({ "package.json": text }))));

    expect(only?.endpoint.min_tests).toBe(least);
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
