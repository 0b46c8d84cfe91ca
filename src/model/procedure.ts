import { z } from "zod";
import { agentTaskSchema } from "./agent/task.js";
import { objectId } from "./object-id.js";

/** A team's operator. Its steps and checks travel as the plan's endpoints, named by `partId`. */
const stepsSchema = z.object({
  kind: z.literal("steps"),
  timebox_minutes: z.number(),
  /** The inputs, by the names of their variables. */
  env: z.record(z.string(), z.string()),
  /** The preconditions that are paths or words. */
  prerequisites: z.array(z.string()),
});
export type StepsProcedure = z.infer<typeof stepsSchema>;

/** A search for the first commit at which the plan's one endpoint fails. */
const bisectSchema = z.object({
  kind: z.literal("bisect"),
  timebox_minutes: z.number(),
  /** Where to look for a pass first. It is tried, never trusted. */
  good: z.string().nullable(),
});
export type BisectProcedure = z.infer<typeof bisectSchema>;

/** What a run does other than prove endpoints. Such a run leaves no endpoint's evidence. */
export const procedureSchema = z.discriminatedUnion("kind", [
  stepsSchema,
  bisectSchema,
  agentTaskSchema,
]);

export type PartRole = "precondition" | "step" | "outputs" | "check";

export function partId(role: PartRole, index: number): string {
  return `${role}-${index + 1}`;
}

export function hasRole(id: string, role: PartRole): boolean {
  return id.startsWith(`${role}-`);
}

const commitSchema = z.object({ commit: objectId, subject: z.string() });
export type BisectedCommit = z.infer<typeof commitSchema>;

/** `untestable`: the check could not run there, which says nothing of the fault. */
const verdictSchema = z.enum(["good", "bad", "untestable"]);
export type TrialVerdict = z.infer<typeof verdictSchema>;

export const bisectionSchema = z.object({
  ending: z.enum(["found", "ambiguous", "timed_out", "never_passed", "passes", "no_history"]),
  /** The commits that may be the first to fail, oldest first. One, when it is found. */
  suspects: z.array(commitSchema),
  suspect_count: z.int(),
  last_good: objectId.nullable(),
  /** The given good commit, when the repository has no such commit. */
  unknown_good: z.string().nullable(),
  trials: z.array(commitSchema.extend({ verdict: verdictSchema })),
});
export type Bisection = z.infer<typeof bisectionSchema>;
