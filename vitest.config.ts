import { execSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const BUILT = fileURLToPath(new URL("dist/", import.meta.url));

// Tests import src/ and get the built code, which Node loads far faster than Vite transforms it.
execSync("npm run --silent build", { stdio: "inherit" });
const resolve = { alias: [{ find: /^(?:\.\.\/)+src\//, replacement: BUILT }] };

/** Tests that change the process, as nock does, or whose fixtures are set up on import. */
const ISOLATED = [
  "test/{github,app/board,app/runs,web/setup}/**/*.test.ts",
  "test/{cli/program,web/server}.test.ts",
];

/** Tests that need PostgreSQL. The others run without starting it. */
const WITH_DATABASE = ["test/{store,app,web,stories}/**/*.test.ts"];

const globalSetup = "test/support/database-server.ts";

const shared = {
  testTimeout: 120_000,
  hookTimeout: 120_000,
  // Loading the App and GitHub's API descriptions anew for each file would take minutes in all.
  isolate: false,
  // Each git process is forked from a worker, at a cost that grows with the worker's heap.
  execArgv: ["--heap-growing-percent=25"],
  // The parser's JSON imports lack the attribute that Node requires.
  server: {
    deps: {
      inline: ["@actions/workflow-parser"],
      external: [new RegExp(BUILT.replace(/\W/g, "\\$&"))],
    },
  },
};

const projects = [
  { name: "database", include: WITH_DATABASE, exclude: ISOLATED, globalSetup },
  { name: "isolated", include: ISOLATED, isolate: true, globalSetup },
  { name: "plain", include: ["test/**/*.test.ts"], exclude: [...WITH_DATABASE, ...ISOLATED] },
];

export default defineConfig({
  test: {
    maxWorkers: 3,
    projects: projects.map((project) => ({ resolve, test: { ...shared, ...project } })),
  },
});
