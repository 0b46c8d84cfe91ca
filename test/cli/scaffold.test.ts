import { describe, expect, it } from "vitest";
import { missingScaffolding } from "../../src/app/scaffold/files.js";
import { CONFIG_PATHS, WORKFLOW_PATH } from "../../src/model/config/paths.js";
import { folderWith } from "./folder.js";

const FORMS = ["unit-case", "unit-batch", "unit-sprint", "unit-encounter", "debug-packet"].map(
  (name) => `.github/ISSUE_TEMPLATE/${name}.yml`,
);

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

  it("leaves out what is there, under either name of the configuration", async () => {
    const files = await missingScaffolding(
      folderWith({ [CONFIG_PATHS[1]]: "", [WORKFLOW_PATH]: "" }),
    );

    expect([CONFIG_PATHS[0], WORKFLOW_PATH, FORMS[0]].filter((path) => path in files)).toEqual([
      FORMS[0],
    ]);
  });
});
