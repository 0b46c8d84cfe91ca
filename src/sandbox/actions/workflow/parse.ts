import { load } from "js-yaml";
import { type DispatchInputs, declaredInputs } from "./inputs.js";
import { type Workflow, workflowSchema } from "./schema.js";

export interface WorkflowFile {
  /** Null if the file has no readable `workflow_dispatch` trigger. */
  inputs: DispatchInputs | null;
  /** Null if the file is invalid, and then `problems` says why. */
  workflow: Workflow | null;
  problems: string[];
}

export function parseWorkflow(source: string): WorkflowFile {
  let document: unknown;
  try {
    document = load(source, { maxAliases: 100 });
  } catch (error) {
    return { inputs: null, workflow: null, problems: [String(error)] };
  }
  const inputs = declaredInputs(document);
  const { data: workflow, error } = workflowSchema.safeParse(document);
  if (error) {
    const problems = error.issues.map(({ path, message }) => `${path.join(".")}: ${message}`);
    return { inputs, workflow: null, problems };
  }
  const problems = dependencyProblems(workflow);
  return { inputs, workflow: problems.length === 0 ? workflow : null, problems };
}

function dependencyProblems(workflow: Workflow): string[] {
  const waiting = new Map(Object.entries(workflow.jobs));
  if (waiting.size === 0) {
    return ["jobs: The workflow must contain at least one job"];
  }
  const reachable = new Set<string>();
  for (let round = waiting.size; round > 0; round--) {
    for (const [key, job] of waiting) {
      if (job.needs.every((need) => reachable.has(need))) {
        reachable.add(key);
        waiting.delete(key);
      }
    }
  }
  return [...waiting.keys()].map(
    (key) => `jobs.${key}.needs: Depends on an unknown job, or on itself`,
  );
}
