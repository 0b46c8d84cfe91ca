import { z } from "zod";
import { evidenceLinkSchema } from "./attestation.js";
import { ENDPOINT_SEVERITIES } from "./config/endpoint.js";
import { configErrorSchema } from "./config/error.js";
import { CHECK_KINDS } from "./config/lookup.js";
import { MODES } from "./mode.js";
import { type Status, statusReasonSchema, statusSchema } from "./status.js";
import { UNIT_STATES, UNIT_TYPES } from "./unit.js";

const modeSchema = z.enum(MODES);

const endpointStandingSchema = z.object({
  endpoint_id: z.string(),
  status: statusSchema,
  /** Failures first. Empty for PASS. */
  reasons: z.array(statusReasonSchema),
  severity: z.enum(ENDPOINT_SEVERITIES),
  check_kind: z.enum(CHECK_KINDS),
  /** Since when it has had this status. Null where no history is kept. */
  since: z.string().nullable(),
  /** The commit that turned it from PASS to FAIL, where the evidence singles one out. */
  broken_by: z.object({ commit: z.string(), pull: z.number().nullable() }).nullable(),
  evidence: evidenceLinkSchema.nullable(),
  /** The last moment at which its evidence is fresh. */
  fresh_until: z.string().nullable(),
  /** How long proving it again should take. */
  minutes: z.number(),
  running: z.boolean(),
  /** Why its newest run gave no evidence, and what mends that. */
  lost_run: z.string().nullable(),
  /** Its open debug packet. */
  packet: z.number().nullable(),
});
export type EndpointStanding = z.infer<typeof endpointStandingSchema>;

const cadenceSchema = z.object({
  state: z.enum(["on_track", "due", "overdue", "catch_up"]),
  last_checkin: z.string().nullable(),
  next_checkin_due: z.string(),
  /** When `state` next changes with no check-in. */
  changes_at: z.string().nullable(),
});
export type Cadence = z.infer<typeof cadenceSchema>;

const moveOperatorSchema = z.object({
  op_id: z.string(),
  mode_ids: z.array(modeSchema),
  minutes: z.number(),
  /** What it should leave. */
  evidence: z.string(),
  /** The comment that starts it. For checks that a checkout can run, a shell command. */
  command: z.string().nullable(),
});
export type MoveOperator = z.infer<typeof moveOperatorSchema>;

/** In the order of their rank. */
const MOVE_KINDS = [
  "urgent_fail",
  "fail",
  "catch_up",
  "cheap_warn",
  "unblock",
  "work",
  "warn",
  "check_in",
  /** The next check-in of a project that needs nothing now. */
  "upcoming",
] as const;

const moveSchema = z.object({
  kind: z.enum(MOVE_KINDS),
  project_id: z.string().nullable(),
  endpoint_id: z.string().nullable(),
  unit: z.number().nullable(),
  mode: modeSchema,
  block: z.enum(["FOCUS", "MAINT"]),
  /** Plain text, as `action` is. Both may quote users. */
  why: z.string(),
  action: z.string(),
  /** The comment that starts it, such as `/run RunSmoke build`. */
  command: z.string().nullable(),
  /** The issue to work in: a unit, or a debug packet. */
  issue: z.number().nullable(),
  /** The operators that serve it, best first. */
  operators: z.array(moveOperatorSchema),
});
export type Move = z.infer<typeof moveSchema>;

const projectRecordSchema = z.object({
  project_id: z.string(),
  title: z.string(),
  state: z.string(),
  derived_status: statusSchema,
  endpoint_statuses: z.record(z.string(), statusSchema),
  /** The moment that the record is true of. */
  timestamp: z.string(),
  evidence_links: z.array(evidenceLinkSchema),
  /** Plain text: why it is not PASS, and what its cadence asks for. */
  notes: z.array(z.string()),
  since: z.string().nullable(),
  mode: modeSchema,
  /** Worst first. */
  endpoints: z.array(endpointStandingSchema),
  cadence: cadenceSchema,
  /** Its best move in one line of plain text, or when its next check-in is. */
  next_pointer: z.string(),
});
export type ProjectRecord = z.infer<typeof projectRecordSchema>;

export const frontierUnitSchema = z.object({
  number: z.number(),
  node_id: z.string(),
  url: z.string(),
  title: z.string(),
  type: z.enum(UNIT_TYPES),
  state: z.enum(UNIT_STATES),
  /** It is an `idea` only because the WIP cap is reached. */
  waiting_on_wip_cap: z.boolean(),
  unproven: z.boolean(),
  promotion_suggested: z.boolean(),
  mode: modeSchema,
  project_id: z.string().nullable(),
  next_pointer: z.string().nullable(),
  priority: z.enum(["high", "normal", "low"]),
  created_at: z.string(),
  closed_at: z.string().nullable(),
  /** The end of its horizon. */
  due: z.string(),
  /** Its dependencies that are still open. */
  blocked_by: z.array(z.number()),
  /** The globs that it may change. Empty when it has no scope lock. */
  scope: z.array(z.string()),
});
export type FrontierUnit = z.infer<typeof frontierUnitSchema>;

/** The newest run of an operator that has a schedule, where that run failed. */
const failedScheduleSchema = z.object({
  op_id: z.string(),
  at: z.string(),
  /** Plain text, as `next_pointer` is. */
  why: z.string(),
  next_pointer: z.string().nullable(),
  url: z.string().nullable(),
});
export type FailedSchedule = z.infer<typeof failedScheduleSchema>;

/** What is really working, and what to do next. Every view of the frontier shows this one value. */
export const frontierSchema = z.object({
  /** `owner/name`. Null, as the next two are, for a frontier of local runs. */
  repository: z.string().nullable(),
  url: z.string().nullable(),
  branch: z.string().nullable(),
  timestamp: z.string(),
  timezone: z.string(),
  /** The worst of its projects'. */
  status: statusSchema,
  /** The active ones, worst first. */
  projects: z.array(projectRecordSchema),
  /** Those that are not run: ideas, paused and archived. */
  resting: z.array(z.object({ project_id: z.string(), title: z.string(), state: z.string() })),
  /** Best first. */
  moves: z.array(moveSchema),
  /** By number. */
  units: z.array(frontierUnitSchema),
  wip: z.object({ cap: z.number(), active: z.number(), waiting: z.number() }),
  /** Active units. Those of one wave can run side by side. */
  waves: z.array(z.array(z.number())),
  /** Each unit depends on the next, and the last on the first. */
  cycles: z.array(z.array(z.number())),
  failed_schedules: z.array(failedScheduleSchema),
  /** What is wrong with the default branch's file, while the last valid one stays in force. */
  config_errors: z.array(configErrorSchema),
  /** Plain text, such as of an invalid configuration or a cycle. */
  notices: z.array(z.string()),
});
export type Frontier = z.infer<typeof frontierSchema>;

/** One change of status, of an endpoint or (with no `endpoint_id`) of a whole project. */
export interface StatusChange {
  project_id: string;
  endpoint_id: string | null;
  /** Null when it came onto the frontier. */
  from_status: Status | null;
  /** Null when it left. */
  to_status: Status | null;
  at: string;
  /** The commit that the new status was seen on. */
  commit: string | null;
  reason: string | null;
}
