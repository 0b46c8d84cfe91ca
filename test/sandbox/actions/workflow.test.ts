// biome-ignore-all lint/suspicious/noTemplateCurlyInString: these are workflow expressions
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { holds, interpolate } from "../../../src/sandbox/actions/workflow/expressions.js";
import { parseWorkflow } from "../../../src/sandbox/actions/workflow/parse.js";

const contexts = { inputs: { plan: '{"keyed":false,"group":"a"}', text: "${{ 1 }}" } };

describe("expressions", () => {
  test.each([
    ["x-${{ fromJSON(inputs.plan).group }}-${{ 1 == 1 }}", "x-a-true"],
    ["${{ format('{{{0}}}', 'it''s') }}", "{it's}"],
    ["${{ inputs.absent }}", ""],
    ["${{ inputs.text }}", "${{ 1 }}"],
  ])("%s gives %j", (template, text) => {
    expect(interpolate(template, { contexts })).toBe(text);
  });

  test.each([
    [null, "success", true],
    [null, "failure", false],
    [false, "success", false],
    ["${{ !fromJSON(inputs.plan).keyed }}", "success", true],
    ["'always()' != ''", "failure", false],
    ["always()", "cancelled", true],
    ["failure()", "skipped", false],
    ["!cancelled()", "failure", true],
    ["${{ false }} && ${{ false }}", "success", true],
  ])("if: %s after %s is %s", (condition, status, expected) => {
    expect(holds(condition, { contexts, status })).toBe(expected);
  });
});

describe("a workflow file", () => {
  test("Proofgate's own is valid", () => {
    const { problems, inputs } = parseWorkflow(readFileSync("templates/workflow.yml", "utf8"));
    expect(problems).toEqual([]);
    expect(Object.keys(inputs)).toEqual(["run_id", "commit", "plan"]);
  });

  test.each([
    ["{ runs-on: x, stepz: [] }", "stepz"],
    ["{ steps: [{ run: a }] }", "needs 'runs-on'"],
    ["{ runs-on: x, steps: [{ name: a }] }", "either 'uses' or 'run'"],
    ["{ runs-on: x, needs: a, steps: [{ run: a }] }", "jobs.a.needs"],
    ["{ runs-on: x, if: secrets.KEY, steps: [{ run: a }] }", "Unrecognized named-value: 'secrets'"],
    ["{ runs-on: x, steps: [{ run: '${{ always() }}' }] }", "Unrecognized function"],
    ["{ runs-on: x, steps: [{ run: '${{ 1' }] }", "not closed"],
  ])("with the job %s is invalid", (job, problem) => {
    expect(parseWorkflow(`on: workflow_dispatch\njobs:\n  a: ${job}`)).toEqual({
      inputs: {},
      workflow: null,
      problems: expect.arrayContaining([expect.stringContaining(problem)]),
    });
  });
});
