import { z } from "zod";
import { handbackSchema } from "./agent/handback.js";
import { objectId } from "./object-id.js";
import { observationSchema } from "./observation.js";
import { bisectionSchema } from "./procedure.js";

export const MANIFEST_PATH = "manifest.json";
export const STATEMENT_TYPE = "https://in-toto.io/Statement/v1";
export const PREDICATE_TYPE = "urn:proofgate:evidence:v1";

/** An in-toto Statement, so that standard tools can sign it. Its own keys are in-toto's. */
export const manifestSchema = z.object({
  _type: z.literal(STATEMENT_TYPE),
  subject: z.tuple([
    z.object({ name: z.string(), digest: z.object({ gitCommit: objectId, gitTree: objectId }) }),
  ]),
  predicateType: z.literal(PREDICATE_TYPE),
  predicate: z.object({
    version: z.literal(1),
    run_id: z.string(),
    attempt: z.int().positive(),
    plan_digest: z.string(),
    /** The work tree differed from the commit before anything ran. */
    dirty: z.boolean(),
    started_at: z.iso.datetime(),
    finished_at: z.iso.datetime(),
    tools: z.record(z.string(), z.string()),
    observations: z.array(observationSchema),
    bisection: bisectionSchema.optional(),
    handback: handbackSchema.optional(),
  }),
});
export type Manifest = z.infer<typeof manifestSchema>;

/** Where an endpoint's log lies, beside the manifest. Any id gives a name that can be uploaded. */
export function logPath(endpointId: string): string {
  return `logs/${encodeURIComponent(endpointId).replaceAll("*", "%2A")}.log`;
}
