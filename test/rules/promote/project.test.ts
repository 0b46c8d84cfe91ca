import { expect, test } from "vitest";
import { configSchema } from "../../../src/model/config/schema.js";
import { projectFrom } from "../../../src/rules/promote/project.js";
import { factsOf } from "../../support/frontier.js";
import { unitFacts } from "../../support/unit-facts.js";

const { config } = factsOf([{ id: "Taken" }]);
const unit = { ...unitFacts().unit, number: 7 };

test.each([
  ["Café: Résumé export!", "cafe-resume-export"],
  ["taken", "taken-7"],
  ["每周报告", "unit-7"],
  [`${"a".repeat(39)} more`, "a".repeat(39)],
])("the unit %j becomes the valid project %s", (title, project_id) => {
  const projects = [projectFrom({ ...unit, title }, config)];
  expect(configSchema.parse({ projects }).projects).toMatchObject([{ project_id, title }]);
});

test("it keeps the unit's scope, mode, objective and the artifacts that are paths", () => {
  const scope = { must: ["src/a.ts"], may: ["docs/**"], forbidden: ["secrets/"] };
  const artifacts_expected = [
    "out/rows.csv",
    "a short report",
    "https://example.com/rows",
    "/srv/rows.csv",
    "~/rows.csv",
  ];
  const project = projectFrom(
    { ...unit, title: "Rows", objective: "Rows ship", scope, artifacts_expected },
    null,
  );
  const endpoint = {
    endpoint_id: "rows-done",
    check_method: { manual: "Rows ship" },
    artifacts_expected: ["out/rows.csv"],
    runbook_refs: [unit.url],
  };
  expect(project).toMatchObject({
    repo_paths: ["src/a.ts", "docs/**"],
    default_mode: unit.mode.name,
    vac_chains: [{ endpoints: [endpoint] }],
  });
});
