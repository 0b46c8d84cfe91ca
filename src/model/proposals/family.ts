import { z } from "zod";

/** Where two proposals weigh the same, the earlier family goes first. */
export const FAMILIES = [
  "scheduled",
  "runtime_error",
  "finding",
  "flaky_endpoint",
  "repeated_failure",
  "quality_trend",
  "slow_endpoint",
  "agent_health",
  "missing_runbook",
  "hot_spot",
  "stale_work",
] as const;
export const familySchema = z.enum(FAMILIES);
export type Family = z.infer<typeof familySchema>;

/** 0: the ledger only. 1: a tick box in the weekly issue. 2: filed as a unit. */
export const tierSchema = z.literal([0, 1, 2]);
export type Tier = z.infer<typeof tierSchema>;

/** Mildest first. */
export const SEVERITIES = ["info", "warning", "critical"] as const;
export const severitySchema = z.enum(SEVERITIES);
export type Severity = z.infer<typeof severitySchema>;
