import { MINUTE_MS } from "../../model/config/duration.js";
import type { ProjectEndpoint } from "../../model/config/lookup.js";
import { hasRole, type StepsProcedure } from "../../model/procedure.js";
import { missingPrerequisites } from "../artifacts/references.js";
import { takeSnapshot } from "../artifacts/snapshot.js";
import type { Obstacle } from "../check.js";
import { type Bench, byProject, type EndpointOutcome, runEndpoint, setUp } from "../project.js";
import type { Setup } from "../setup.js";

/** Runs a team's operator: its preconditions, its steps and its acceptance checks, in one timebox. */
export async function runSteps(
  parts: ProjectEndpoint[],
  procedure: StepsProcedure,
  bench: Bench,
): Promise<EndpointOutcome[]> {
  const setups: (Setup | null)[] = [];
  try {
    for (const project of byProject(parts)) {
      setups.push(await setUp(project, bench));
    }
    const failedSetup = setups.find((setup) => setup?.failure)?.failure ?? null;
    const workspace = { ...bench.workspace, env: { ...bench.workspace.env, ...procedure.env } };
    return await runParts(parts, procedure, { ...bench, workspace }, failedSetup);
  } finally {
    for (const setup of setups) {
      await setup?.end();
    }
  }
}

async function runParts(
  parts: ProjectEndpoint[],
  { timebox_minutes, prerequisites }: StepsProcedure,
  bench: Bench,
  failedSetup: Obstacle | null,
): Promise<EndpointOutcome[]> {
  const { root } = bench.workspace;
  const deadline = performance.now() + timebox_minutes * MINUTE_MS;
  // What any step writes is fresh to the checks that follow.
  const expected = parts.flatMap(({ endpoint }) => endpoint.artifacts_expected);
  const before = takeSnapshot(root, expected);
  const [absent] = missingPrerequisites(root, prerequisites);
  let stopsAll =
    failedSetup ?? (absent ? because(`The precondition ${absent} is not there.`) : null);
  let stopsSteps: Obstacle | null = null;

  const outcomes: EndpointOutcome[] = [];
  for (const part of parts) {
    const id = part.endpoint.endpoint_id;
    const minutes = (deadline - performance.now()) / MINUTE_MS;
    stopsAll ??= minutes <= 0 ? because("The operator's timebox ran out before this.") : null;
    const obstacle = stopsAll ?? (hasRole(id, "step") ? stopsSteps : null);
    const outcome = await runEndpoint(part, bench, { obstacle, before, minutes });
    outcomes.push(outcome);
    if (outcome.result.status === "FAIL" && hasRole(id, "precondition")) {
      stopsAll ??= because("A precondition does not hold.");
    } else if (outcome.result.status === "FAIL") {
      stopsSteps = because("An earlier step failed.");
    }
  }
  return outcomes;
}

function because(problem: string): Obstacle {
  return { problem, log: Buffer.alloc(0) };
}
