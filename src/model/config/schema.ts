import { z } from "zod";
import { agentsSchema } from "./agents.js";
import { boardSchema } from "./board.js";
import { extendsProblem } from "./extends.js";
import { gateSchema, secretsSchema } from "./gate.js";
import { governanceSchema } from "./governance.js";
import { guardSchema } from "./guard.js";
import { operatorsSchema } from "./operator.js";
import { projectSchema } from "./project.js";
import { proposalsSchema } from "./proposals.js";
import { recordsSchema } from "./records.js";
import { checkedText, optional } from "./values.js";

function timezoneProblem(timeZone: string): string | null {
  try {
    // The first use of Intl is slow, and most files need none.
    if (timeZone !== "UTC") {
      new Intl.DateTimeFormat("en", { timeZone });
    }
    return null;
  } catch {
    return "is not a time zone; write an IANA name such as `Europe/Paris`";
  }
}

/** The source of the types, the JSON Schema for editors and the reference page. */
export const configSchema = z
  .strictObject({
    version: z.literal(1).default(1).describe("The version of this format."),
    _extends: optional(checkedText(extendsProblem)).describe(
      "A shared file to build on: `repo`, `owner/repo` or `owner/repo:path.yml`.",
    ),
    timezone: checkedText(timezoneProblem)
      .default("UTC")
      .describe("The IANA time zone in which days and weeks are counted."),
    projects: z.array(projectSchema).default([]).describe("What this repository delivers."),
    gate: gateSchema.prefault({}).describe("What a pull request needs before it can merge."),
    secrets: secretsSchema.prefault({}).describe("What counts as a credential in diffs and logs."),
    guard: guardSchema.prefault({}).describe("What a coding agent may do at the keyboard."),
    board: boardSchema,
    governance: governanceSchema.prefault({}).describe("The pinned issue and the weekly review."),
    operators: operatorsSchema,
    agents: agentsSchema,
    proposals: proposalsSchema,
    records: recordsSchema,
  })
  .meta({ title: "Top level" });

export type Config = z.output<typeof configSchema>;
