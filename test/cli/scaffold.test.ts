import { load } from "js-yaml";
import { describe, expect, it } from "vitest";
import { missingScaffolding, wholeScaffolding } from "../../src/app/scaffold/files.js";
import { CONFIG_PATHS, WORKFLOW_PATH } from "../../src/model/config/paths.js";
import { folderWith } from "./folder.js";

const FORMS = ["unit-case", "unit-batch", "unit-sprint", "unit-encounter", "debug-packet"].map(
  (name) => `.github/ISSUE_TEMPLATE/${name}.yml`,
);

it("the sandbox gets all that `init` wrote, before it is committed", async () => {
  const files = await missingScaffolding(folderWith({}));

  const given = await wholeScaffolding(folderWith(files));
  expect(Object.keys(given).sort()).toEqual(Object.keys(files).sort());
});

describe("missingScaffolding", () => {
  it("gives a new repository all that it needs, and then nothing more", async () => {
    const files = await missingScaffolding(folderWith({}));

    expect(Object.keys(files)).toEqual(
      expect.arrayContaining([
        CONFIG_PATHS[0],
        WORKFLOW_PATH,
        ".github/actions/proofgate/action.yml",
        ...FORMS,
      ]),
    );
    expect(await missingScaffolding(folderWith(files))).toEqual({});
  });

  it("installs the versions that the project names in each job, once", async () => {
    const project = {
      "package.json": '{"scripts":{"test":"jest"}}',
      ".nvmrc": "22",
      "pyproject.toml": '[project]\nrequires-python = ">=3.12"\n[tool.pytest]',
    };
    const files = await missingScaffolding(folderWith(project));

    const steps = expect.arrayContaining([
      expect.objectContaining({
        with: expect.objectContaining({ "node-version-file": "work/.nvmrc" }),
      }),
      expect.objectContaining({ with: { "python-version-file": "work/pyproject.toml" } }),
    ]);
    expect(load(String(files[WORKFLOW_PATH]))).toMatchObject({
      jobs: { checks: { steps }, "checks-with-keys": { steps } },
    });
    expect(await missingScaffolding(folderWith({ ...project, ...files }))).toEqual({});
  });

  it("keeps its files from a project's Prettier, and leaves other projects alone", async () => {
    const ignored = async (files) =>
      (await missingScaffolding(folderWith(files)))[".prettierignore"];

    expect(await ignored({ ".prettierignore": "dist\r\n" })).toMatch(
      /^dist\r\n\r\n#.*\r\n\.proofgate\/\r\n.*\.github\/actions\/proofgate\/\r\n/s,
    );
    expect(await ignored({ "package.json": '{"devDependencies":{"prettier":"3"}}' })).toContain(
      FORMS[0],
    );
    expect(await ignored({ "package.json": "{}" })).toBeUndefined();
  });

  it("leaves out what is there, under either name of the configuration", async () => {
    const files = await missingScaffolding(
      folderWith({ [CONFIG_PATHS[1]]: "", [WORKFLOW_PATH]: "" }),
    );

    expect([CONFIG_PATHS[0], WORKFLOW_PATH, FORMS[0]].filter((path) => path in files)).toEqual([
      FORMS[0],
    ]);
  });
});
