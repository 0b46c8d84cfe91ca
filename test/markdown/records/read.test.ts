import fc from "fast-check";
import { load } from "js-yaml";
import { expect, test } from "vitest";
import { unitOf } from "../../../src/app/issue/read-unit.js";
import { issueForms } from "../../../src/markdown/forms.js";
import { followUpUnit } from "../../../src/markdown/records/follow-up.js";
import { readRecord } from "../../../src/markdown/records/read.js";
import { withoutRemarks } from "../../../src/markdown/records/remarks.js";
import { readUnit } from "../../../src/markdown/unit/read.js";
import { parseConfig } from "../../../src/model/config/parse.js";
import { configSchema } from "../../../src/model/config/schema.js";
import { issueFacts } from "../../support/issue.js";

const parse = (source: string) => parseConfig(source, { file: "proofgate.yml" });

const { config } = parse(`
gate: { lanes: { escalate: { rollback_plan: false } } }
records:
  decision: {}
  retro:
  reflection: true
  one_on_one: {}
  hiring: {}
  evaluation: { scorecard: [Delivery, Team-work] }
  ai_usage:
    uses: { free: code completion, review: [source code], forbidden: [customer data, 個人情報] }
  post-mortem:
    fields:
      - Follow-up required
      - Constructor
      - Größe
      - { name: State, options: [pending, C, C++] }
      - { name: Found on, type: date, required: false }
`);

const read = (kind: string, body: string, labels = [`record:${kind}`]) =>
  readRecord(issueFacts({ body, labels }), config);
const unitFrom = (issue) => readUnit(issueFacts(issue), null, { next_pointer: null });

test("a stored configuration reads back unchanged", () => {
  expect(configSchema.parse(JSON.parse(JSON.stringify(config)))).toEqual(config);
});

test("presets are off until named, and keep what is not adjusted", () => {
  const { config: adjusted } = parse(`records:
    decision: false
    retro: { lane: REVIEW, fields: [action, Cost], follow_up: { due_days: 3 } }`);
  expect(Object.keys(adjusted.records)).toEqual(["retro"]);
  expect(adjusted.records.retro).toMatchObject({
    lane: "review",
    fields: [{ question: "What will be done about it?" }, { name: "Cost", required: true }],
    follow_up: { objective: null, next_pointer: "action", due: null, due_days: 3 },
  });
  expect(issueForms(parse("version: 1").config)).toEqual(issueForms());
});

test.each([
  ["retor: {}", "did you mean `retro`?"],
  ["retor:", "did you mean `retro`?"],
  ["retro: on", "must be `true` or `false` or a mapping"],
  ["ai_usage: { forbidden: [mail] }", "belongs to the record uses"],
  ["incident: {}", "has no `fields`; list them"],
  ["one-on-one: { fields: [Notes] }", "write `one_on_one`"],
  ["../x: { fields: [Notes] }", "is not a kind's name"],
  ["retro: { aprovers: admin }", "did you mean `approvers`?"],
  ["retro: { lane: reveiw }", "did you mean `review`?"],
  ["x: { fields: [Why?] }", "is not a field's name"],
  ["x: { fields: [Follow-up, follow up] }", "two fields that answer to `follow up`"],
  ["x: { fields: [{ name: Harm, options: [None, Some] }] }", "reads as no answer"],
  ["retro: { follow_up: { objective: Aim } }", "is no field of this kind"],
  ["one_on_one: { follow_up: { objective: Blockers } }", "would copy words about a person"],
])("`%s` is refused with its fix", (line, fix) => {
  const { errors } = parse(`records:\n  ${line}`);
  expect(errors).toMatchObject([{ line: 2, message: expect.stringContaining(fix) }]);
});

test.each(Object.keys(config.records))("the form of %s asks what its card would", (kind) => {
  const form = load(issueForms(config)[`.github/ISSUE_TEMPLATE/record-${kind}.yml`]);
  const submitted = (answer) =>
    form.body
      .map(({ attributes, validations }) => {
        const value = validations.required ? answer(attributes) : "_No response_";
        return `### ${attributes.label}\r\n\r\n${value}`;
      })
      .join("\r\n\r\n");
  const gapsWith = (answer) => read(kind, submitted(answer), form.labels).gaps;
  const required = form.body.filter(({ validations }) => validations.required);

  expect(gapsWith(({ options }) => options?.[0] ?? "It was seen in the March import.")).toEqual([]);
  expect(gapsWith(() => "_No response_").map(({ field, question }) => [field, question])).toEqual(
    required.map(({ attributes }) => [attributes.label, attributes.description]),
  );
  const pasted = read(kind, "").gaps.map(({ add }) => add);
  expect(read(kind, pasted.join("\n\n")).gaps).toHaveLength(required.length);
  const typed = pasted.map((lines) => lines.replace(/<.*>/, "It was seen in the March import."));
  expect(read(kind, typed.join("\n\n").replace(/State: .*/, "State: C++")).gaps).toEqual([]);
});

const RISK = "\n\nRisk summary: No production work was seen";
const OWN = "Follow-up required: A test\nConstructor: The team\nGröße: Two hours\nState: C";

test.each([
  ["hiring", `Scorecard:\n- Coding: found the race unaided${RISK}`, []],
  [
    "hiring",
    `Scorecard:\n- Coding: 4/5\n- Design\n- Writing: TBD${RISK}`,
    Array(3).fill("Scorecard"),
  ],
  [
    "hiring",
    `### Scorecard\n| a | b |\n|-|-|\n| Coding | found the race |\n| Design | 3 |${RISK}`,
    ["Scorecard"],
  ],
  ["evaluation", `Delivery: Shipped the importer\nTeam-work: Very strong${RISK}`, ["Team-work"]],
  ["ai_usage", "Tool: An editor\nPurpose: Names\nData used: None\nRisk: None", ["Risk"]],
  ["post-mortem", `${OWN}\nFound on: 2026-02-30`, ["Found on"]],
])("the gaps in %s: %j", (kind, body, fields) => {
  expect(read(kind, body).gaps.map(({ field }) => field)).toEqual(fields);
});

test("a lane that asks for a rollback plan adds that field", () => {
  const strict = parse(
    "gate: { lanes: { self: { rollback_plan: true } } }\nrecords: { retro: {} }",
  );
  const { gaps } = readRecord(issueFacts({ labels: ["record:retro"] }), strict.config);
  expect(gaps.at(-1).field).toBe("Rollback plan");
});

test.each([
  ["Code completion in the editor", "Open files", "free"],
  ["Code completion", "Our source code", "review"],
  ["Code completion", "Logs and **Customer-Data**", "forbidden"],
  ["Code completion", "customer\ndata", "forbidden"],
  ["Code completion", "Masked: no. Customer data is sent", "forbidden"],
  ["Code completion", "Logs, with no customer data", "review"],
  ["Code completion", "顧客の個人情報を含む", "forbidden"],
  ["Not code completion", "The customer database's schema", null],
  ["Drafting mail", "Notes on code completion", null],
])("a use for %j with %j is %s", (purpose, data, ruling) => {
  const body = `Tool: An editor\nPurpose: ${purpose}\nData used: ${data}\nRisk: It may see customer data`;
  expect(read("ai_usage", body).use?.ruling ?? null).toBe(ruling);
});

test.each(["record:hiring", "Record: One-on-One", "record:evaluation"])(
  "with %s an issue is no other kind of record, and is a unit only without `records:`",
  (label) => {
    const labels = ["unit:case", "debug-packet", "record:decision", label];
    expect(unitOf(issueFacts({ labels }), config, [])).toBeNull();
    expect(unitOf(issueFacts({ labels }), parse("version: 1").config, [])).not.toBeNull();
    expect(read("", "", labels)).toMatchObject({ confidential: true });
    const { config: withoutIt } = parse("records: { decision: {} }");
    expect(readRecord(issueFacts({ labels }), withoutIt)).toBeNull();
  },
);

test.each([
  ["/approve\r\nShe was great", "/approve"],
  ["/approve if she accepts", "/approve (withheld)"],
  ["Hm.\n/approve cancel, she declined\n/reject too slow", "/approve cancel\n/reject (withheld)"],
  ["> /approve\nShe was great", ""],
])("%j is stored as %j", (body, kept) => {
  expect([withoutRemarks(body), withoutRemarks(kept)]).toEqual([kept, kept]);
});

test("a follow-up is a complete unit, whatever the record says", () => {
  const pieces = ["Scope: ", "Next pointer: ", "Project", "### ", "- ", "\n", "```", "<!--", "**"];
  const words = fc
    .array(fc.constantFrom(...pieces, "none", "TBD", "@admin", "mend the index", "=", ":", "|"))
    .map((parts) => parts.join(""));
  const occasion = { number: 3, today: "2026-12-21", due_on: "2027-01-04" };
  const retro = read("retro", "");
  const isComplete = (field_action, field_success_condition, field_owner) => {
    const values = { field_action, field_success_condition, field_owner };
    const issue = followUpUnit({ ...retro, values }, occasion);
    expect(issue.body.replace(/`[^`]*`/g, "")).not.toContain("@admin");
    expect(unitFrom(issue)).toMatchObject({ gaps: [], horizon: "1-4-weeks", scope: { may: [] } });
  };
  fc.assert(fc.property(words, words, words, isComplete), { seed: 1, numRuns: 150 });
});
