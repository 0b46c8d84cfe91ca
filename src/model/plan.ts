import { gunzipSync, gzipSync } from "node:zlib";
import { z } from "zod";
import { secretsSchema } from "./config/gate.js";
import { type ProjectEndpoint, projectEndpointSchema } from "./config/lookup.js";
import { AGENT_WORKFLOW_PATH, WORKFLOW_PATH } from "./config/paths.js";
import { LIMITS } from "./limits.js";
import { modeSchema } from "./mode.js";
import { objectId } from "./object-id.js";
import { procedureSchema } from "./procedure.js";
import { messageOf, UserError } from "./user-error.js";

/** GitHub takes 65,535 characters of inputs in all. The rest is for the envelope and the ids. */
const PLAN_BYTES = 60_000;

export const planSchema = z.object({
  version: z.literal(1),
  run_id: z.string().regex(/^[\w.-]+$/),
  operator: z.string(),
  project_id: z.string().nullable(),
  mode: modeSchema.nullable(),
  commit: objectId,
  /** Where `pin` files come from. With null, nothing is restored. */
  pin_commit: objectId.nullable(),
  /** Runs in the job that has keys, on the default branch alone. */
  keyed: z.boolean(),
  secrets: secretsSchema,
  endpoints: z.array(projectEndpointSchema),
  /** Absent rather than null, so that an Action that does not know it still runs every other plan. */
  procedure: procedureSchema.optional(),
});
export type Plan = z.infer<typeof planSchema>;

export type PlanInputs = { run_id: string; commit: string; plan: string };

type Payload = { plan: Plan } | { gzip: string };

const envelopeSchema = z.object({ plan: z.unknown().optional(), gzip: z.string().optional() });

export function runName(runId: string): string {
  return `Proofgate ${runId}`;
}

export function runIdOf(name: string): string | null {
  return /^Proofgate (?<id>[\w.-]+)$/.exec(name)?.groups?.id ?? null;
}

export function artifactName(runId: string, attempt: number): string {
  return `proofgate-${runId}-${attempt}`;
}

/** Agents have a workflow of their own, which takes the same inputs. */
export function workflowPathOf(plan: Plan): string {
  return plan.procedure?.kind === "agent" ? AGENT_WORKFLOW_PATH : WORKFLOW_PATH;
}

/** The inputs of a dispatch. The workflow's expressions read all but the plan itself. */
export function planInputs(plan: Plan, group: string): PlanInputs {
  const hasPins = plan.endpoints.some(({ endpoint }) => endpoint.pin.length > 0);
  const envelope = {
    group,
    keyed: plan.keyed,
    history: hasPins && plan.pin_commit !== null,
    bisect: plan.procedure?.kind === "bisect",
    ...payloadOf(plan),
  };
  return { run_id: plan.run_id, commit: plan.commit, plan: JSON.stringify(envelope) };
}

export function fitsOneDispatch(plan: Plan): boolean {
  return fits(payloadOf(plan));
}

/** The plan's endpoints, in order, in as many parts as it takes for each to fit one dispatch. */
export function splitEndpoints(plan: Plan): ProjectEndpoint[][] {
  const { endpoints } = plan;
  if (fitsOneDispatch(plan)) {
    return [endpoints];
  }
  if (endpoints.length <= 1) {
    throw new UserError(
      `The definition of ${endpoints[0]?.endpoint.endpoint_id ?? "this run"} is too large for GitHub to dispatch, even compressed. Move its long commands or schemas into files.`,
    );
  }
  const middle = Math.ceil(endpoints.length / 2);
  return [endpoints.slice(0, middle), endpoints.slice(middle)].flatMap((half) =>
    splitEndpoints({ ...plan, endpoints: half }),
  );
}

export function decodePlan(input: string): Plan {
  try {
    const { plan, gzip } = envelopeSchema.parse(JSON.parse(input));
    return planSchema.parse(gzip === undefined ? plan : inflate(gzip));
  } catch (error) {
    const cause = error instanceof z.ZodError ? z.prettifyError(error) : messageOf(error);
    throw new UserError(
      `The plan can't be read. If the App sent it, run \`proofgate init\` to bring this Action up to date; otherwise leave the \`plan\` input empty.\n${cause}`,
    );
  }
}

function payloadOf(plan: Plan): Payload {
  return fits({ plan }) ? { plan } : { gzip: gzipSync(JSON.stringify(plan)).toString("base64") };
}

/** Measured as it travels, a string inside JSON, since GitHub does not say how it counts. */
function fits(payload: Payload): boolean {
  return Buffer.byteLength(JSON.stringify(JSON.stringify(payload))) <= PLAN_BYTES;
}

function inflate(base64: string): unknown {
  const bytes = gunzipSync(Buffer.from(base64, "base64"), {
    maxOutputLength: LIMITS.manifestBytes,
  });
  return JSON.parse(bytes.toString("utf8"));
}
