import { z } from "zod";
import { FAMILIES, type Family, tierSchema } from "../proposals/family.js";
import { cronProblem } from "./cron.js";
import { checkedText, count, optional, text } from "./values.js";

const MAX_TITLE = 200;
const MAX_OBJECTIVE = 5_000;
const MAX_SCHEDULED = 100;
const MAX_QUOTA = 20;
const MAX_COOLDOWN_DAYS = 365;

const SIGNALS: Record<Family, string> = {
  scheduled: "Work under `scheduled` that fell due.",
  runtime_error: "A kind of error posted to `/api/v1/ingest`.",
  finding: "What an agent reported.",
  flaky_endpoint: "An endpoint that passes and fails on the same tree.",
  repeated_failure: "One class of failure three times in a week.",
  quality_trend: "SARIF findings up, or coverage down, by 10%.",
  slow_endpoint: "A median duration that doubled.",
  agent_health: "An agent that fails often, or costs more than the next in its chain.",
  missing_runbook: "A `high` or `critical` endpoint with no runbook.",
  hot_spot: "Files that change often, and that no endpoint's `paths` covers.",
  stale_work: "A unit or a pull request that is idle for 30 days.",
};

const tierEntries = FAMILIES.map((family) => [
  family,
  tierSchema.default(1).describe(SIGNALS[family]),
]);

const tiersSchema = z
  // Object.fromEntries forgets which keys it was given.
  .strictObject(Object.fromEntries(tierEntries) as Record<Family, z.ZodDefault<typeof tierSchema>>)
  .meta({ title: "Tiers" });

const scheduledSchema = z
  .strictObject({
    cron: checkedText(cronProblem).describe("When it falls due, in `timezone`."),
    title: text.max(MAX_TITLE).describe("The unit's title."),
    objective: text.max(MAX_OBJECTIVE).describe("What will be true when it is done."),
    next_pointer: optional(text.max(MAX_OBJECTIVE)).describe("The first step."),
  })
  .meta({ title: "Scheduled proposal" });
export type Scheduled = z.output<typeof scheduledSchema>;

export const proposalPolicySchema = z.strictObject({
  tiers: tiersSchema
    .prefault({})
    .describe(
      "For each family: `0` for the ledger only, `1` for a tick box in the weekly issue, `2` to file a unit.",
    ),
  weekly_quota: count
    .max(MAX_QUOTA)
    .default(5)
    .describe("The most proposals in a week, counting those that still wait for an answer."),
  cooldown_days: count
    .max(MAX_COOLDOWN_DAYS)
    .default(14)
    .describe("For how long a family is quiet after one of its proposals is rejected."),
});
export type ProposalPolicy = z.output<typeof proposalPolicySchema>;

export const proposalsSchema = proposalPolicySchema
  .extend({
    scheduled: z
      .array(scheduledSchema)
      .max(MAX_SCHEDULED)
      .default([])
      .describe("Work that is proposed by the calendar."),
  })
  .meta({ title: "Proposals" })
  .prefault({})
  .describe("How what the evidence shows becomes suggested work.");
