import { type ArtifactSpec, artifactSchema } from "../../model/config/artifact.js";
import { endpointSchema } from "../../model/config/endpoint.js";
import { activeEndpoints, type ProjectEndpoint } from "../../model/config/lookup.js";
import type { AcceptanceCheck } from "../../model/config/operator.js";
import type { Config } from "../../model/config/schema.js";
import { type InputValues, inputVariable, type Operator } from "../../model/operator.js";
import { partId, type StepsProcedure } from "../../model/procedure.js";
import { isRunnable } from "../runs/operators.js";
import { quoted, type Refusal } from "./words.js";

/** A check that only measures files has nothing to run. */
const NOTHING = "true";

export interface Compiled {
  endpoints: ProjectEndpoint[];
  procedure: StepsProcedure;
}

/** Turns a team's operator into what the runner knows: each command becomes a check of its own. */
export function compileOperator(
  operator: Operator,
  inputs: InputValues,
  { config, project_id }: { config: Config; project_id: string | null },
): Compiled | Refusal {
  const { timebox_minutes, needs_keys } = operator;
  const setup = config.projects.find((each) => each.project_id === project_id)?.setup ?? null;
  const part = (id: string, command: string, artifacts: ArtifactSpec[] = []): ProjectEndpoint => {
    const written = { check_method: command, artifacts_expected: artifacts, timebox_minutes };
    const endpoint = endpointSchema.parse({ ...written, endpoint_id: id, needs_keys });
    return { project_id: project_id ?? "the repository", setup, prerequisites: [], endpoint };
  };

  const checks: ProjectEndpoint[] = [];
  for (const [index, check] of operator.acceptance_checks.entries()) {
    const id = partId("check", index);
    if ("endpoint" in check) {
      const target = activeEndpoints(config).find((e) => e.endpoint.endpoint_id === check.endpoint);
      if (target === undefined || !isRunnable(target.endpoint)) {
        return {
          refusal: `Its acceptance check ${quoted(check.endpoint)} is no active endpoint that a machine can run.`,
        };
      }
      checks.push({ ...target, endpoint: { ...target.endpoint, endpoint_id: id } });
    } else {
      checks.push("run" in check ? part(id, check.run) : part(id, NOTHING, [check.artifact]));
    }
  }
  const outputs = operator.outputs.flatMap(outputSpec);
  const endpoints = [
    ...commandPreconditions(operator).map(({ run }, at) => part(partId("precondition", at), run)),
    ...operator.steps.map(({ run }, at) => part(partId("step", at), run)),
    ...checks,
    ...(outputs.length > 0 ? [part(partId("outputs", 0), NOTHING, outputs)] : []),
  ];
  const given = new Map(Object.entries(inputs));
  const env = Object.fromEntries(
    operator.inputs.map(({ name }) => [inputVariable(name), String(given.get(name) ?? "")]),
  );
  const prerequisites = operator.preconditions.filter((each) => typeof each === "string");
  return { endpoints, procedure: { kind: "steps", timebox_minutes, env, prerequisites } };
}

/** What to call each part in a result, by its id. */
export function partNames(operator: Operator): Map<string, string> {
  const roles = [
    ["precondition", commandPreconditions(operator)],
    ["step", operator.steps],
    ["check", operator.acceptance_checks],
  ] as const;
  return new Map(
    roles.flatMap(([role, parts]) =>
      parts.map((each, at) => [partId(role, at), nameOf(each)] as const),
    ),
  );
}

function nameOf(part: AcceptanceCheck): string {
  if ("run" in part) {
    return part.name ?? part.run;
  }
  return part.name ?? ("endpoint" in part ? part.endpoint : part.artifact.path);
}

function commandPreconditions({ preconditions }: Operator): Operator["steps"] {
  return preconditions.filter((each) => typeof each !== "string");
}

/** An output is a path or a description in words. It is listed, and never judged. */
function outputSpec(path: string): ArtifactSpec[] {
  const spec = artifactSchema.safeParse({ path, optional: true, allow_existing: true });
  return spec.success ? [spec.data] : [];
}
