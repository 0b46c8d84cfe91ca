import type { z } from "zod";
import type { ProjectEndpoint } from "./config/lookup.js";
import { evidenceFactSchema } from "./gate/facts.js";

/** What a run came to for one endpoint. */
export const outcomeSchema = evidenceFactSchema.pick({
  artifact_url: true,
  cause: true,
  fix: true,
  result: true,
  log_excerpt: true,
});
export type Outcome = z.infer<typeof outcomeSchema>;

export const NO_OUTCOME: Outcome = {
  artifact_url: null,
  cause: null,
  fix: null,
  result: null,
  log_excerpt: null,
};

/** A stored piece of evidence. Equal keys mean that running again would test the same thing. */
export interface Evidence extends Outcome {
  sequence: number;
  endpoint_id: string;
  key: string;
  definition_digest: string;
  run_id: string;
  attempt: number;
  run_url: string | null;
  commit: string;
  /** The commit that really ran, when this one only has the same key. */
  reused_from: string | null;
  state: "running" | "reported" | "missing" | "invalid";
}

export interface KeyedEndpoint {
  target: ProjectEndpoint;
  key: string;
}
