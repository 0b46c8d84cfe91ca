import { z } from "zod";
import { evidenceLinkSchema } from "./attestation.js";
import { failureClassSchema } from "./failure.js";
import { modeSchema } from "./mode.js";
import { inputValuesSchema } from "./operator.js";
import { statusSchema } from "./status.js";

/** How one step or one acceptance check came out. */
const checkResultSchema = z.object({
  name: z.string(),
  status: statusSchema,
  detail: z.string(),
  failure_class: failureClassSchema.nullable(),
  retried_after: failureClassSchema.nullable(),
  log_excerpt: z.string().nullable(),
});
export type CheckResult = z.infer<typeof checkResultSchema>;

/** Something that a run left: a file, a commit, an issue or a pull request. */
const outputSchema = z.object({
  name: z.string(),
  value: z.string(),
  url: z.string().nullable(),
  sha256: z.string().nullable(),
});
export type Output = z.infer<typeof outputSchema>;

/** One run of one operator, which a person or a schedule asked for. */
export const opRunSchema = z.object({
  op_run_id: z.string(),
  op_id: z.string(),
  /** Null for the repository itself. */
  project_id: z.string().nullable(),
  mode: modeSchema,
  /** Null for a scheduled run. */
  requested_by: z.string().nullable(),
  /** Where it was asked for, and where its result is shown. */
  thread: z.object({ kind: z.enum(["issue", "pull"]), number: z.number() }).nullable(),
  unit_number: z.number().nullable(),
  context_type: evidenceLinkSchema.shape.context_type,
  commit: z.string(),
  inputs: inputValuesSchema,
  /** The one endpoint that it was asked about, if any. */
  endpoint_id: z.string().nullable(),
  /** What its asker should know, such as that a guessed mode suggests other operators. */
  advice: z.string().nullable(),
  started_at: z.string(),
  /** This and `result` are null until it ends. */
  ended_at: z.string().nullable(),
  result: statusSchema.nullable(),
  steps: z.array(checkResultSchema),
  outputs: z.array(outputSchema),
  acceptance_results: z.array(checkResultSchema),
  failure_class: failureClassSchema.nullable(),
  evidence_links: z.array(evidenceLinkSchema),
  next_pointer: z.string().nullable(),
  /** It ended with evidence and a next pointer. */
  counts: z.boolean(),
});
export type OpRun = z.infer<typeof opRunSchema>;

/** What carrying out an operator came to, before it is judged. */
export interface Findings
  extends Pick<OpRun, "steps" | "outputs" | "acceptance_results" | "evidence_links"> {
  /** One that follows from what was found, and so goes before the operator's rule. */
  next_pointer: string | null;
}
