import { z } from "zod";
import { ownerRuleSchema } from "../codeowners.js";
import { gateSchema, secretsSchema } from "../config/gate.js";
import { projectEndpointSchema } from "../config/lookup.js";
import { packetSchema } from "../packet.js";
import { personSchema, roleSchema } from "../person.js";
import { endpointResultSchema } from "../result.js";
import { unitSchema } from "../unit.js";
import { boundChangeSchema, diffSchema } from "./change.js";

export const verdictSchema = z.enum(["ACCEPT", "DEGRADE", "REJECT"]);
export type Verdict = z.infer<typeof verdictSchema>;

/** What a change is judged by. None of it comes from the change itself. */
export const policySchema = z.object({
  gate: gateSchema,
  secrets: secretsSchema,
  /** The active endpoints of the base branch. */
  endpoints: z.array(projectEndpointSchema),
  code_owners: z.array(ownerRuleSchema),
});
export type Policy = z.infer<typeof policySchema>;

/** `base` is the definition in force; `proposed` is the one that the change would bring. */
export const variantSchema = z.enum(["base", "proposed"]);
export type Variant = z.infer<typeof variantSchema>;

/** One run's word on one endpoint, for this commit or for another with the same evidence key. */
export const evidenceFactSchema = z.object({
  endpoint_id: z.string(),
  variant: variantSchema,
  definition_digest: z.string(),
  run_id: z.string(),
  /** Grows with each run or attempt: the highest is the newest. */
  sequence: z.number(),
  commit: z.string(),
  run_url: z.string().nullable(),
  artifact_url: z.string().nullable(),
  state: z.enum(["running", "reported", "missing", "invalid"]),
  /** For `missing` and `invalid`: what went wrong, and what to do when `/run` alone won't mend it. */
  cause: z.string().nullable(),
  fix: z.string().nullable(),
  result: endpointResultSchema.nullable(),
  /** The telling log lines of a result that is not PASS. */
  log_excerpt: z.string().nullable(),
  /** Of the tests that the linked units name, those that ran and passed here. */
  passed_tests: z.array(z.string()),
});
export type EvidenceFact = z.infer<typeof evidenceFactSchema>;

/** The newest check run or commit status of each name, App and workflow on the commit, ours aside. */
export const otherCheckSchema = z.object({
  name: z.string(),
  /** The App's slug; null for a commit status. */
  app: z.string().nullable(),
  /** `pending`, or GitHub's conclusion in lower case. */
  state: z.string(),
  url: z.string().nullable(),
  completed_at: z.string().nullable(),
});
export type OtherCheck = z.infer<typeof otherCheckSchema>;

/** What the change does to the configuration file, compared with the merge base. */
export const proposalSchema = z.object({
  errors: z.array(z.object({ file: z.string(), line: z.number().nullable(), message: z.string() })),
  /** The change removes the file. */
  deleted: z.boolean(),
  /** Endpoints that it adds or edits, as it would have them. */
  edited: z.array(projectEndpointSchema),
  /** Endpoints that it removes, renames or makes inactive. */
  removed_endpoint_ids: z.array(z.string()),
  removed_op_ids: z.array(z.string()),
});
export type Proposal = z.infer<typeof proposalSchema>;

export const linkedUnitSchema = z.object({
  unit: unitSchema,
  closes: z.boolean(),
  open_dependencies: z.array(z.number()),
  /** What this unit's pull requests that merged earlier touched and proved. */
  merged: z.object({
    paths: z.array(z.string()),
    endpoint_ids: z.array(z.string()),
    tests: z.array(z.string()),
  }),
  /** How many `/evidence` attestations the unit and this pull request have. */
  attestations: z.number(),
});
export type LinkedUnit = z.infer<typeof linkedUnitSchema>;

/** A debug packet that this pull request closes, or that was opened from it or from its units. */
export const linkedPacketSchema = z.object({
  packet: packetSchema,
  closes: z.boolean(),
  /** Drafted by the App, and edited by nobody since. */
  drafted_by_app: z.boolean(),
});
export type LinkedPacket = z.infer<typeof linkedPacketSchema>;

/** Something that a person said about a change. */
export const statementSchema = z.object({
  person: personSchema,
  at: z.string(),
  url: z.string(),
  text: z.string(),
  bound: boundChangeSchema,
});
export type Statement = z.infer<typeof statementSchema>;

export const approvalSchema = statementSchema.extend({
  source: z.enum(["comment", "review"]),
  /** The person's role now. */
  role: roleSchema,
  via_app: z.boolean(),
  /** Of the teams that the policy names for this change, those that the person is in: `@org/team`. */
  teams: z.array(z.string()),
  /** Whether a push of theirs altered the change. True too when that can't be ruled out. */
  pushed: z.boolean(),
  withdrawn: z.enum(["cancelled", "edited", "deleted", "dismissed"]).nullable(),
});
export type Approval = z.infer<typeof approvalSchema>;

export const pullFactsSchema = z.object({
  number: z.number(),
  url: z.string(),
  title: z.string(),
  /** Null for a deleted account. */
  author: personSchema.nullable(),
  draft: z.boolean(),
  head: z.string(),
  base_ref: z.string(),
  default_branch: z.string(),
  /** The head is in a fork, and its author lacks write access. */
  from_outsider: z.boolean(),
  from_agent_run: z.boolean(),
  conflicting: z.boolean(),
  rollback_plan: z.string().nullable(),
  open_assumptions: z.array(z.string()),
  unresolved_threads: z.number(),
  /** When a person last did anything on it. */
  activity_at: z.string(),
});
export type PullFacts = z.infer<typeof pullFactsSchema>;

export const gateFactsSchema = z.object({
  now: z.string(),
  pull: pullFactsSchema,
  diff: diffSchema,
  /** The repository has no configuration yet, so the policy is the default one. */
  first_configuration: z.boolean(),
  /** Null when the change leaves the configuration file alone. */
  proposal: proposalSchema.nullable(),
  evidence: z.array(evidenceFactSchema),
  other_checks: z.array(otherCheckSchema),
  /** Failing endpoints whose definition or pinned files changed on the base since the merge base. */
  outdated_endpoint_ids: z.array(z.string()),
  /** Endpoints whose newest evidence on the base branch is FAIL. */
  failing_on_base: z.array(z.string()),
  units: z.array(linkedUnitSchema),
  /** Issues named in a `Unit:` line that don't exist or aren't units. */
  unknown_units: z.array(z.number()),
  packets: z.array(linkedPacketSchema),
  approvals: z.array(approvalSchema),
  /** Only one person has write access. */
  sole_writer: z.boolean(),
  /** The members of each small owning team, and nobody for an owner without write access. */
  owner_people: z.array(z.object({ owner: z.string(), people: z.array(z.string()) })),
  /** People with write access whose latest review requests changes. */
  changes_requested_by: z.array(personSchema),
  /** Each `/reject` that its author has not taken back with a later `/approve`. */
  rejections: z.array(statementSchema),
  holds: z.array(statementSchema),
  overrides: z.array(statementSchema),
  /** Each `/run` by someone with write access. */
  run_permits: z.array(statementSchema),
  /** The unmerged pull requests below this one in its stack; null for one that is closed or not judged. */
  stacked_on: z.array(z.object({ number: z.number(), verdict: verdictSchema.nullable() })),
});
export type GateFacts = z.infer<typeof gateFactsSchema>;
