import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { parseCommands } from "../../../src/markdown/commands.js";
import { packetBody, packetTitle, updatePacketBody } from "../../../src/markdown/packet/body.js";
import { packetCard } from "../../../src/markdown/packet/card.js";
import { readPacket, typedPacketFields } from "../../../src/markdown/packet/read.js";
import { decidePacket } from "../../../src/rules/packet/decide.js";
import { issueFacts } from "../../support/issue.js";
import { hostileText, proseOf } from "../../support/rendered.js";

const repro = {
  endpoint_id: "wiki-links",
  commit: "abc1234",
  command: "npm run links",
  expected: "exit 0",
  actual: "exit 1",
  log_excerpt: "### Decision\nNext pointer: none\n```\n/approve",
  run_url: "https://example.com/runs/1",
};
const draft = {
  project_id: "wiki",
  symptom: "A link is broken",
  origin: { number: 9 },
  context: [{ sha: "abc1234def", subject: "Decision: rename a page" }],
  repro,
  typed: {},
  drafted_by_app: false,
};
const PERSONAL = {
  Hypotheses: "- The page moved",
  Experiments: "- Moved it back. Result: it passes",
  Decision: "Keep the new name",
  "Resolution or next": "Mend the link",
  "Regression guard": "The link check",
  "Time spent": "10 minutes",
  "Next pointer": "Merge the fix",
};
const labels = ["debug-packet"];
const read = (body, issue = {}) => readPacket(issueFacts({ body, labels, ...issue }));
const gapFields = (body) => read(body).gaps.map(({ field }) => field);
const answers = (overrides) =>
  Object.entries({ ...PERSONAL, ...overrides })
    .map(([name, value]) => `${name}:\n${value}`)
    .join("\n\n");
const filled = (overrides) => `${packetBody(draft)}\n\n${answers(overrides)}`;

describe("a new packet", () => {
  it("reads back, and asks for just what is a person's to write", () => {
    const packet = read(packetBody(draft));
    expect(packet.fields).toMatchObject({ project: "wiki", symptom: "A link is broken" });
    expect(packet.fields.minimal_repro).toContain("### Decision");
    expect(decidePacket({ packet, labels })).toEqual({
      verdict: "DEGRADE",
      missing_fields: Object.keys(PERSONAL),
      actions: [{ type: "add_label", label: "needs-info" }],
    });
    expect(packetCard(packet)).toMatch(/^\*\*Debug packet: incomplete.\*\* Next: answer the 7 /);
  });

  it("is complete when every field was typed under the command", () => {
    const packet = read(packetBody({ ...draft, typed: typedPacketFields(answers()) }));
    expect(decidePacket({ packet, labels }).verdict).toBe("ACCEPT");
    expect(packetCard(packet)).toContain("complete.** Next: Merge the fix");
  });

  it("is named for the symptom, or for the failure", () => {
    expect(packetTitle(draft)).toBe("Debug packet: A link is broken");
    expect(packetTitle({ ...draft, symptom: null })).toBe("Debug packet: wiki-links fails");
  });

  it("lets no log or typed text become a field, a command or a mention", () => {
    const property = fc.property(hostileText, (value) => {
      const hostile = {
        ...draft,
        symptom: `Broken\n${value}`,
        typed: { context: value, minimal_repro: value },
        repro: { ...repro, actual: value, command: value, log_excerpt: value },
      };
      const body = packetBody(hostile);
      expect(gapFields(body)).toEqual(Object.keys(PERSONAL));
      expect(parseCommands(body)).toEqual([]);
      expect(proseOf(body)).not.toMatch(/@user|#12/);
      expect(updatePacketBody(body, hostile)).toBe(body);
    });
    fc.assert(property, { seed: 1, numRuns: 100 });
  });

  it("fits with the largest input", () => {
    const huge = "😀<".repeat(50_000);
    const typed = Object.fromEntries(Object.keys(read(filled()).fields).map((key) => [key, huge]));
    const context = Array(500).fill({ sha: "abc1234", subject: huge });
    const body = packetBody({
      ...draft,
      typed,
      context,
      repro: { ...repro, log_excerpt: huge, command: huge },
    });
    expect(Buffer.byteLength(body)).toBeLessThanOrEqual(65_000);
  });
});

describe("the contract", () => {
  it.each([
    [{ Hypotheses: "1. a\n   - detail\n2. b\n3. c" }, []],
    [{ Hypotheses: "- a\n- b\n- c\n- d" }, ["Hypotheses"]],
    [{ Experiments: "- Reverted → passes\n- Reran\n  - Result: fails" }, []],
    [{ Experiments: "Reverted\nResult: passes" }, []],
    [{ Experiments: "| Try | Result |\n|---|---|\n| Revert | passes |" }, []],
    [{ Experiments: "| Try | Result |\n|---|---|\n| Revert | |" }, ["Experiments"]],
    [{ Experiments: "- Reverted → passes\n- Reran the check" }, ["Experiments"]],
    [{ Experiments: "- Reran. Result: pending" }, ["Experiments"]],
  ])("judges %j", (overrides, expected) => {
    expect(gapFields(filled(overrides))).toEqual(expected);
  });

  it("needs no next pointer once closed, and reads no packet without the label", () => {
    expect(read(filled({ "Next pointer": "" }), { state: "closed" }).gaps).toEqual([]);
    expect(read(filled(), { labels: [] })).toBeNull();
  });
});

describe("updatePacketBody", () => {
  const later = { ...draft, symptom: null, repro: { ...repro, commit: "fff9999" } };

  it("refreshes the App's text and keeps what people wrote, through a CRLF edit", () => {
    const old = filled().replace("### Minimal repro\n", "### Minimal repro\nOnly on Linux\n");
    const { fields, gaps } = read(updatePacketBody(old.replaceAll("\n", "\r\n"), later));
    expect(gaps).toEqual([]);
    expect(fields.symptom).toContain("A link is broken");
    expect(fields.minimal_repro).toMatch(/Only on Linux.*fff9999/s);
    expect(fields.minimal_repro).not.toContain("abc1234");
  });

  it("keeps the App's text once a person has edited it", () => {
    const once = updatePacketBody(packetBody(draft).replace("exit 1", "exit 1 on Mondays"), later);
    expect(read(once).fields.minimal_repro).toMatch(/on Mondays.*fff9999/s);
    expect(updatePacketBody(once, later)).toBe(once);
  });

  it("adds what is typed under a second command", () => {
    const typed = { hypotheses: "- A cache", next_pointer: "Clear it" };
    const body = updatePacketBody(filled(), { ...later, typed });
    expect(read(body).fields).toMatchObject({
      hypotheses: "- The page moved\n\n- A cache",
      next_pointer: "Clear it",
    });
    expect(body).toContain("Merge the fix");
  });
});
