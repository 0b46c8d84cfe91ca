import { readFileSync } from "node:fs";
import { Ajv } from "ajv";
import { CORE_SCHEMA, load, mergeTag } from "js-yaml";
import { describe, expect, it } from "vitest";
import { fillBlocks, generatedFiles, manualPages } from "../../scripts/docs/files.js";
import { CLI_COMMANDS } from "../../src/cli/commands.js";
import { configSections } from "../../src/model/config/json-schema.js";
import { ATTENTION_CODES } from "../../src/model/repository-status.js";
import { ROLES } from "../../src/model/token.js";
import { DECIDERS } from "../../src/rules/ledger/deciders.js";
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

function blocksOf(language: RegExp) {
  return manualPages().flatMap((page) =>
    [...read(page).matchAll(/^( *)```(\w+)\n(.*?)^\1```/gms)]
      .filter(([, , name]) => language.test(name))
      .map(([, indent, , text]) => ({
        page,
        text: text.replace(new RegExp(`^${indent}`, "gm"), ""),
      })),
  );
}

describe("configuration examples", () => {
  // Whatever is not plainly a workflow's step is held to be configuration, whole or in part.
  const examples = blocksOf(/^ya?ml$/).filter(
    ({ text }) => !/^\s*(?:- )?(?:uses|with):/m.test(text),
  );

  function wholeFile(text: string) {
    if (text.startsWith("- endpoint_id:")) {
      return `${sample().trimEnd()}\n${text.replace(/^/gm, " ".repeat(10))}`;
    }
    return /^(?:artifacts_expected|check_method|pin):/.test(text)
      ? sample({ endpoint: text })
      : text;
  }

  it("are found", () => {
    expect(examples.map(({ page }) => page)).toContain("docs/configuration.md");
  });

  it.each(examples)("are valid: $page (%#)", ({ text }) => {
    const yaml = wholeFile(text);

    expect(parse(yaml).errors).toEqual([]);
    expect(isFineInEditor(yaml)).toBe(true);
  });
});

it("the manual's command lines name only commands and options that exist", () => {
  const lines = blocksOf(/^(?:sh|console)$/).flatMap(({ text }) =>
    [...text.matchAll(/(?:^|^\$ |[=|]\S* )proofgate ([^#|>\n]+)/gm)].map(([, line]) => line),
  );
  const wrong = lines.filter((line) => {
    const command = CLI_COMMANDS.filter(({ name }) => `${line} `.startsWith(`${name} `));
    const known = command.flatMap(({ options }) =>
      options.flatMap(({ flags }) => flags.split(/,? /)),
    );
    const given = line.replace(/'.*'/, "").match(/(?<= )--[\w-]+/g) ?? [];
    return command.length === 0 || given.some((flag) => !known.includes(flag));
  });

  expect(lines.length).toBeGreaterThan(20);
  expect(wrong).toEqual([]);
});

it.each([
  ["docs/ledger.md", Object.keys(DECIDERS)],
  ["docs/api.md", [...ATTENTION_CODES, ...ROLES]],
])("%s explains each name that the code has", (page, names) => {
  expect(names.filter((name) => !read(page).includes(`\`${name}\``))).toEqual([]);
});
