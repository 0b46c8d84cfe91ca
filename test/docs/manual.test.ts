import { readFileSync } from "node:fs";
import { Ajv } from "ajv";
import { CORE_SCHEMA, load, mergeTag } from "js-yaml";
import { describe, expect, it } from "vitest";
import { fillBlocks, generatedFiles, manualPages } from "../../scripts/docs/files.js";
import { configJsonSchema, configSections } from "../../src/model/config/json-schema.js";
import { parse, sample } from "../model/config/samples.js";

const read = (path: string) => readFileSync(path, "utf8");
const editorAccepts = new Ajv({ allowUnionTypes: true }).compile(
  JSON.parse(read("schema/proofgate.schema.json")),
);
const isFineInEditor = (yaml: string) =>
  editorAccepts(load(yaml, { schema: CORE_SCHEMA.withTags(mergeTag) }));

describe("generated reference", () => {
  it.each(Object.entries(generatedFiles()))("%s is current (npm run docs)", (path, content) => {
    expect(read(path)).toBe(content);
  });

  it("refuses a block that it does not know", () => {
    expect(() => fillBlocks("<!-- generated: nope -->\n<!-- /generated -->")).toThrow('"nope"');
  });

  it("describes every key of the configuration", () => {
    const keys = configSections().flatMap(({ properties }) => Object.entries(properties));

    expect(keys.length).toBeGreaterThan(50);
    expect(keys.filter(([, schema]) => !schema.description)).toEqual([]);
  });

  it.each([
    ["severity: HIGH", true],
    ["severity: tall", false],
    ["severty: high", false],
  ])("an editor agrees with validate on %s", (endpoint, valid) => {
    const source = sample({ endpoint });

    expect([isFineInEditor(source), parse(source).valid]).toEqual([valid, valid]);
  });
});

describe("configuration examples", () => {
  // A YAML block is one if it has a top-level key of the configuration, which no workflow has.
  const topLevel = new RegExp(`^(?:${Object.keys(configJsonSchema().properties).join("|")}):`, "m");
  const examples = manualPages().flatMap((page) =>
    [...read(page).matchAll(/^```ya?ml\n(.*?)^```/gms)]
      .map(([, yaml]) => ({ page, yaml }))
      .filter(({ yaml }) => topLevel.test(yaml)),
  );

  it("are found", () => {
    expect(examples.map(({ page }) => page)).toContain("docs/configuration.md");
  });

  it.each(examples)("are valid: $page (%#)", ({ yaml }) => {
    expect(parse(yaml).errors).toEqual([]);
    expect(isFineInEditor(yaml)).toBe(true);
  });
});
