import { z } from "zod";
import { choice } from "../choice.js";
import { regexProblem } from "./regex.js";
import { checkedText, count, globs, optional, optionalList, text } from "./values.js";

/** From the most lenient to the strictest. */
export const LANES = ["self", "review", "escalate"] as const;
export const laneSchema = choice(LANES);
export type Lane = (typeof LANES)[number];

export interface LanePolicy {
  approvals: number;
  code_owners: boolean;
  rollback_plan: boolean;
}

function lanePolicySchema(
  approvals: number,
  codeOwners: boolean,
): z.ZodPrefault<z.ZodType<LanePolicy>> {
  return z
    .strictObject({
      approvals: count.default(approvals).meta({
        description: "How many people must approve.",
        defaultDescription: "`0` for `self`, else `1`",
      }),
      code_owners: z.boolean().default(codeOwners).meta({
        description: "Each changed path that CODEOWNERS names needs an owner's approval.",
        defaultDescription: "`true` for `escalate`, else `false`",
      }),
      rollback_plan: z
        .boolean()
        .default(false)
        .describe("The pull request must say how to roll it back."),
    })
    .meta({ title: "Lane" })
    .prefault({});
}

const lanesSchema = z
  .strictObject({
    self: lanePolicySchema(0, false).describe("For changes that evidence alone can carry."),
    review: lanePolicySchema(1, false).describe("For ordinary changes."),
    escalate: lanePolicySchema(1, true).describe(
      "For risky changes. The configuration, workflows, actions, CODEOWNERS and agent settings are always here.",
    ),
  })
  .meta({ title: "Lanes" });

export const approver = z
  .string()
  .regex(/^@?[\w-]+(?:\/[\w.-]+)?$/, 'is not a user or a team; write "@login" or "@org/team"')
  .transform((name) => (name.startsWith("@") ? name : `@${name}`));

const ruleSchema = z
  .strictObject({
    paths: globs
      .refine((paths) => paths.length > 0, "is empty; name the paths that the rule is for")
      .describe("The globs that it is for."),
    lane: optional(laneSchema).meta({
      description: "The lane of those paths.",
      defaultDescription: "`gate.lane`",
    }),
    approvers: optionalList(approver).describe(
      "Only these users and teams (`@login`, `@org/team`) can approve those paths.",
    ),
  })
  .meta({ title: "Rule" });

export const gateSchema = z
  .strictObject({
    lane: laneSchema.prefault("review").describe("The lane of a path that no rule matches."),
    lanes: lanesSchema.prefault({}).describe("What each lane needs."),
    rules: z
      .array(ruleSchema)
      .default([])
      .describe("For each path the last match wins. The strictest path sets the lane."),
    forbidden: globs.prefault([]).describe("Globs that no pull request may touch."),
    require_unit: z.boolean().default(false).describe("Every pull request must link a unit."),
    allow_self_approval: z
      .union([z.boolean(), choice(["auto"])])
      .prefault("auto")
      .describe(
        "Whether an author's own approval counts. `auto`: while only one person has write access.",
      ),
    no_evidence_paths: globs
      .prefault(["*.md"])
      .describe("A changed path that no endpoint claims runs them all, unless it matches these."),
    agent_authors: optionalList(text).describe("Logins whose pull requests count as an agent's."),
    allow_preexisting: z
      .boolean()
      .default(false)
      .describe("A failure that the base branch has too does not reject."),
    auto_packets: z
      .boolean()
      .default(true)
      .describe("Draft a debug packet when an endpoint keeps failing."),
    settle_seconds: count
      .default(30)
      .describe("For this long after a push, `/approve` must name the commit."),
    auto_merge: z
      .union([z.literal(false), choice(["merge", "squash", "rebase"])])
      .prefault(false)
      .describe("Merge this way on ACCEPT, when no other check is pending or failing."),
    shadow: z
      .boolean()
      .default(false)
      .describe("Only report, under the check name `proofgate (shadow)`."),
  })
  .meta({ title: "Gate" });

export type GatePolicy = z.output<typeof gateSchema>;

export const secretsSchema = z
  .strictObject({
    allow: globs
      .prefault([])
      .describe("Globs of files that may hold what looks like a credential."),
    patterns: optionalList(checkedText(regexProblem)).describe(
      "More kinds of credential, as JavaScript regular expressions.",
    ),
  })
  .meta({ title: "Secrets" });

export type SecretsPolicy = z.output<typeof secretsSchema>;
