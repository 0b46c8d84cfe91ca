import { load } from "js-yaml";
import { z } from "zod";
import { messageOf } from "../../../model/user-error.js";

/** Aliases can make a short file stand for a vast one. */
const MOST_VALUES = 100_000;

const mapping = z.record(z.string(), z.unknown());
const permissionsSchema = z.union([z.string(), z.record(z.string(), z.string())]).optional();

const stepSchema = z.looseObject({ uses: z.string().optional(), with: mapping.nullish() });

const jobSchema = z.looseObject({
  if: z.coerce.string().optional(),
  permissions: permissionsSchema,
  steps: z.array(stepSchema).default([]),
});

const inputSchema = z.looseObject({ required: z.unknown().optional() }).nullable();
const dispatchSchema = z.object({
  workflow_dispatch: z.object({ inputs: z.record(z.string(), inputSchema).nullish() }).nullable(),
});

const workflowSchema = z.looseObject({
  permissions: permissionsSchema,
  jobs: z.record(z.string(), jobSchema),
});

export type Workflow = z.infer<typeof workflowSchema>;
export type Job = z.infer<typeof jobSchema>;
type Step = z.infer<typeof stepSchema>;

/** As much of a workflow as the findings need, or else what is wrong with it. */
export function readWorkflow(text: string): Workflow | string {
  try {
    const tree = load(text);
    textsIn(tree);
    const parsed = workflowSchema.safeParse(tree);
    const place = parsed.error?.issues[0]?.path.join(".");
    return parsed.data ?? (place ? `\`${place}\` is missing or malformed` : "it is no mapping");
  } catch (error) {
    return messageOf(error).split("\n", 1).join("");
  }
}

/** Null when the workflow can't be dispatched at all. */
export function dispatchInputs({ on }: Workflow): { name: string; needed: boolean }[] | null {
  if ([on].flat().includes("workflow_dispatch")) {
    return [];
  }
  const trigger = dispatchSchema.safeParse(on).data;
  if (trigger === undefined) {
    return null;
  }
  return Object.entries(trigger.workflow_dispatch?.inputs ?? {}).map(([name, input]) => ({
    name,
    needed: input?.required === true && input.default === undefined,
  }));
}

/** The steps that hand the plan to an action, whichever copy of Proofgate's that is. */
export function actionSteps({ steps }: Job): Step[] {
  return steps.filter((step) => step.uses !== undefined && step.with?.plan !== undefined);
}

/** The text of every `${{ }}` in a part of a workflow. */
export function expressionsIn(part: unknown): string[] {
  return textsIn(part).flatMap((text) =>
    text
      .split("${{")
      .slice(1)
      .map((rest) =>
        rest
          .replace(/'[^']*'/g, withoutBraces)
          .split("}}", 1)
          .join(""),
      ),
  );
}

/** A `}}` inside a quoted text does not end the expression. */
function withoutBraces(quoted: string): string {
  return quoted.replaceAll("}", "");
}

export function textsIn(part: unknown): string[] {
  const values = [part];
  for (const value of values) {
    if (values.length > MOST_VALUES) {
      throw new RangeError("its aliases expand too far");
    }
    if (typeof value === "object" && value !== null) {
      values.push(...Object.values(value));
    }
  }
  return values.filter((value) => typeof value === "string");
}

/** What must all be true for a job to run, in lower case and without spaces. */
export function conditionsOf(job: Job): string[] {
  const condition = (job.if ?? "").replace(/\s+|\$\{\{|\}\}/g, "").toLowerCase();
  let depth = 0;
  let outermost = "";
  for (const character of condition) {
    depth += Number(character === "(") - Number(character === ")");
    outermost += depth > 0 && "&|".includes(character) ? " " : character;
  }
  return outermost.includes("||") ? [] : outermost.split("&&");
}
