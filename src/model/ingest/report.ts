import { z } from "zod";
import type { Severity } from "../proposals/family.js";

export const INGEST_LIMITS = {
  errorsInBatch: 10_000,
  requestsPerMinute: 600,
  errorsPerMinute: 60_000,
  /** Of errors, and again of findings, in one repository. */
  kinds: 1_000,
  /** A kind that is not seen for this long is forgotten. */
  keptDays: 30,
  summaryLength: 500,
  detailLength: 4_000,
} as const;

/** The one example that is kept of a kind: redacted, and of a bounded size. */
export const sampleSchema = z.object({
  summary: z.string(),
  detail: z.string(),
  /** The error's class, where it gave one. */
  type: z.string().nullable(),
  paths: z.array(z.string()),
  /** The unit that the agent was working on. */
  unit: z.number().nullable(),
  /** The name of the token that sent it. */
  reporter: z.string(),
});
export type Sample = z.infer<typeof sampleSchema>;

/** One kind of error or finding, as one request told of it. */
export interface Sighting {
  fingerprint: string;
  severity: Severity;
  count: number;
  sample: Sample;
}

export type ReportFamily = "runtime_error" | "finding";

/** One kind, with all its sightings. */
export interface Report extends Sighting {
  family: ReportFamily;
  first_seen_at: string;
  last_seen_at: string;
}
