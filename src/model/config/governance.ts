import { z } from "zod";
import { cronProblem } from "./cron.js";
import { checkedText } from "./values.js";

export const governanceSchema = z
  .strictObject({
    frontier_issue: z.boolean().default(true).describe("Keep the pinned issue `Frontier`."),
    schedule: z
      .union([z.literal(false), checkedText(cronProblem)])
      .default("0 7 * * 1")
      .describe("When the weekly issue opens, as a cron in `timezone`; `false` for never."),
    wip_cap: z.int().positive().default(5).describe("How many units may be active at once."),
    open_reverts: z
      .boolean()
      .default(false)
      .describe("Open the revert of a merge that breaks an endpoint, while it is still the tip."),
  })
  .meta({ title: "Governance" });

export type Governance = z.output<typeof governanceSchema>;
