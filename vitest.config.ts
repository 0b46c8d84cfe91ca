import { defineConfig } from "vitest/config";

/** Tests that need PostgreSQL. The others run without starting it. */
const WITH_DATABASE = ["test/{store,app,web,stories}/**/*.test.ts"];

const shared = {
  testTimeout: 120_000,
  hookTimeout: 120_000,
  // Its JSON imports lack the attribute that Node requires.
  server: { deps: { inline: ["@actions/workflow-parser"] } },
};

export default defineConfig({
  test: {
    maxWorkers: 3,
    projects: [
      {
        test: { ...shared, name: "plain", include: ["test/**/*.test.ts"], exclude: WITH_DATABASE },
      },
      {
        test: {
          ...shared,
          name: "database",
          include: WITH_DATABASE,
          globalSetup: "test/support/database-server.ts",
        },
      },
    ],
  },
});
