import { expect, it } from "vitest";
import {
  decidePacket,
  packetDecisionSchema,
  packetFactsSchema,
} from "../../../src/rules/packet/decide.js";
import { packet } from "../../support/gate-facts.js";

it.each([
  [["Decision"], true, [], "DEGRADE", ["add_label"]],
  [["Decision"], false, ["needs-info"], "DEGRADE", ["remove_label"]],
  [[], true, ["needs-info"], "ACCEPT", ["remove_label"]],
  [[], true, [], "ACCEPT", []],
])("a packet that lacks %j (open: %s, labels: %j) is %s", (gaps, open, labels, verdict, types) => {
  const facts = packetFactsSchema.parse({ packet: { ...packet(gaps).packet, open }, labels });
  expect(packetDecisionSchema.parse(decidePacket(facts))).toEqual({
    verdict,
    missing_fields: gaps,
    actions: types.map((type) => ({ type, label: "needs-info" })),
  });
});
