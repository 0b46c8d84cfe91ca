import { z } from "zod";
import { failureClassSchema } from "./failure.js";
import { artifactEntrySchema, numberReadingSchema } from "./observation.js";
import { type StatusReason, statusOfReasons, statusReasonSchema, statusSchema } from "./status.js";

/** What one run showed about one endpoint: small enough to store with every decision. */
export const endpointResultSchema = z.object({
  endpoint_id: z.string(),
  status: statusSchema,
  reasons: z.array(statusReasonSchema),
  command: z.string().nullable(),
  exit_code: z.number().nullable(),
  duration_ms: z.number(),
  finished_at: z.string(),
  artifacts: z.array(artifactEntrySchema),
  tests: z.object({ passed: z.number(), failed: z.number(), skipped: z.number() }).nullable(),
  findings: z.object({ errors: z.number(), warnings: z.number() }).nullable(),
  /** Lines covered, in per cent. */
  coverage: z.number().nullable(),
  /** Only where an objective follows the endpoint. */
  numbers: z.array(numberReadingSchema).optional(),
  /** Added by the App to a FAIL, since the class also rests on the endpoint's history. */
  failure_class: failureClassSchema.optional(),
  /** Added by the App to a second try: the class of the failure that ended the first. */
  retried_after: failureClassSchema.optional(),
});
export type EndpointResult = z.infer<typeof endpointResultSchema>;

/** What a person or another App said of an endpoint, in the shape of a run's result. */
export function resultWithoutRun(
  endpoint_id: string,
  reasons: StatusReason[],
  finished_at: string,
): EndpointResult {
  return {
    endpoint_id,
    status: statusOfReasons(reasons),
    reasons,
    command: null,
    exit_code: null,
    duration_ms: 0,
    finished_at,
    artifacts: [],
    tests: null,
    findings: null,
    coverage: null,
  };
}

/** A failed test or a finding, at its place in the repository. The levels are GitHub's. */
export const annotationSchema = z.object({
  path: z.string(),
  line: z.number(),
  level: z.enum(["failure", "warning", "notice"]),
  title: z.string(),
  message: z.string(),
});
export type Annotation = z.infer<typeof annotationSchema>;
