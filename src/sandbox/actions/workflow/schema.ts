import { z } from "zod";
import {
  type Allowed,
  checkCondition,
  checkTemplate,
  type Scalar,
  STATUS_FUNCTIONS,
} from "./expressions.js";

// The contexts that GitHub offers at each depth of the file.
const RUN_CONTEXTS = ["github", "inputs", "vars"];
const JOB_CONTEXTS = [...RUN_CONTEXTS, "needs", "strategy", "matrix"];
const STEP_IF_CONTEXTS = [...JOB_CONTEXTS, "job", "runner", "env", "steps"];

const IN_RUN: Allowed = { contexts: RUN_CONTEXTS, functions: [] };
const IN_RUN_ENV: Allowed = { contexts: [...RUN_CONTEXTS, "secrets"], functions: [] };
const IN_JOB: Allowed = { contexts: JOB_CONTEXTS, functions: [] };
const IN_JOB_IF: Allowed = { contexts: [...RUN_CONTEXTS, "needs"], functions: STATUS_FUNCTIONS };
const IN_JOB_ENV: Allowed = { contexts: [...JOB_CONTEXTS, "secrets"], functions: [] };
const IN_STEP: Allowed = { contexts: [...STEP_IF_CONTEXTS, "secrets"], functions: ["hashfiles"] };
const IN_STEP_IF: Allowed = {
  contexts: STEP_IF_CONTEXTS,
  functions: [...STATUS_FUNCTIONS, "hashfiles"],
};

export const scalar = z.union([z.string(), z.number(), z.boolean(), z.null()]);

function checked(check: (value: Scalar) => void): z.ZodType<Scalar> {
  return scalar.superRefine((value, context) => {
    try {
      check(value);
    } catch (error) {
      context.addIssue(error instanceof Error ? error.message : String(error));
    }
  });
}

function template(allowed: Allowed): z.ZodType<Scalar> {
  return checked((value) => checkTemplate(String(value), allowed)).default(null);
}

function condition(allowed: Allowed): z.ZodType<Scalar> {
  return checked((value) => checkCondition(value, allowed)).default(null);
}

function templates(allowed: Allowed): z.ZodType<Record<string, Scalar>> {
  return z.record(z.string(), template(allowed)).default({});
}

export interface Concurrency {
  group: Scalar;
  "cancel-in-progress": Scalar;
  queue: "single" | "max";
}

function concurrency(allowed: Allowed): z.ZodType<Concurrency | null> {
  const settings = z.strictObject({
    group: template(allowed),
    "cancel-in-progress": template(allowed),
    queue: z.enum(["single", "max"]).default("single"),
  });
  return z
    .preprocess((value) => (typeof value === "string" ? { group: value } : value), settings)
    .nullable()
    .default(null);
}

const identifier = z.string().regex(/^[A-Za-z_][\w-]*$/, "The identifier is invalid");
const cacheMode = z.enum(["none", "read", "write", "write-only"]).optional();
const permissions = z
  .union([
    z.enum(["read-all", "write-all"]),
    z.record(z.string(), z.enum(["read", "write", "none"])),
  ])
  .optional();
const defaults = z
  .strictObject({
    run: z.strictObject({
      shell: z.string().optional(),
      "working-directory": z.string().optional(),
    }),
  })
  .default({ run: {} });

const stepSchema = z
  .strictObject({
    id: identifier.optional(),
    name: template(IN_STEP),
    if: condition(IN_STEP_IF),
    uses: z.string().optional(),
    with: templates(IN_STEP),
    run: template(IN_STEP),
    shell: z.string().optional(),
    "working-directory": template(IN_STEP),
    env: templates(IN_STEP),
    "continue-on-error": template(IN_STEP),
    "timeout-minutes": template(IN_STEP),
  })
  .refine(
    (step) => (step.uses === undefined) !== (step.run === null),
    "A step needs either 'uses' or 'run'",
  );

/** Valid on GitHub, but beyond this runner: a job that has one fails and says so. */
export const UNSUPPORTED_JOB_KEYS = ["uses", "strategy", "container", "services"] as const;

const unread = z.unknown().optional();

const jobSchema = z
  .strictObject({
    name: template(IN_JOB),
    needs: z.preprocess((value) => [value].flat(), z.array(z.string())).default([]),
    if: condition(IN_JOB_IF),
    "runs-on": unread,
    permissions,
    "cache-mode": cacheMode,
    environment: unread,
    concurrency: concurrency(IN_JOB),
    outputs: templates(IN_STEP),
    env: templates(IN_JOB_ENV),
    defaults,
    "timeout-minutes": template(IN_JOB),
    "continue-on-error": template(IN_JOB),
    steps: z.array(stepSchema).default([]),
    strategy: unread,
    container: unread,
    services: unread,
    uses: unread,
    with: unread,
    secrets: unread,
  })
  .refine(
    (job) => job.uses !== undefined || (job["runs-on"] !== undefined && job.steps.length > 0),
    "A job needs 'runs-on' and 'steps'",
  );

export const workflowSchema = z.strictObject({
  name: z.string().optional(),
  "run-name": template(IN_RUN),
  on: z.unknown(),
  permissions,
  "cache-mode": cacheMode,
  env: templates(IN_RUN_ENV),
  defaults,
  concurrency: concurrency(IN_RUN),
  jobs: z.record(identifier, jobSchema),
});

export type Workflow = z.infer<typeof workflowSchema>;
export type Job = z.infer<typeof jobSchema>;
export type Step = z.infer<typeof stepSchema>;
