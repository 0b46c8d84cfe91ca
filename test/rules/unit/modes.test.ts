import { expect, it } from "vitest";
import { chooseMode, modeLabelGaps } from "../../../src/rules/unit/modes.js";

it.each([
  ["SERVICE", "Move to GitHub Pages"],
  ["CONTRACT", "Mend the API"],
  ["TOOLSMITH", "Write a playbook"],
  ["PIPELINE", "Backfill March"],
  ["GOVERNANCE", "Triage the backlog"],
  ["CONTACT", "Send a follow-up"],
])("knows %s by its label, and by the title %j", (name, title) => {
  const labels = [`mode:${name.toLowerCase()}`];
  expect(chooseMode(labels, "Deploy the bot", null)).toEqual({ name, source: "label" });
  expect(chooseMode([], title, null)).toEqual({ name, source: "title" });
  expect(modeLabelGaps(labels)).toEqual([]);
});

it.each([
  [["mode:servce"], "service, contract"],
  [["mode:service", "mode:contact"], "Which one holds?"],
])("asks about the labels %j", (labels, question) => {
  expect(modeLabelGaps(labels)).toMatchObject([
    { field: "Mode", question: expect.stringContaining(question) },
  ]);
});
