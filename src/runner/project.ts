import { join } from "node:path";
import type { ProjectEndpoint } from "../model/config/lookup.js";
import type { Observation } from "../model/observation.js";
import type { EndpointResult } from "../model/result.js";
import { groupBy } from "../rules/gate/order.js";
import { isRunnable } from "../rules/runs/operators.js";
import { endpointResult } from "../rules/status/result.js";
import { type CheckOptions, observeEndpoint } from "./check.js";
import { runSetup, type Setup } from "./setup.js";
import type { Workspace } from "./workspace.js";

export interface RunListener {
  /** `step` is an endpoint's id, or names a project's setup. */
  onStart?(step: string): void;
  /** The running step's output, redacted. */
  onText?(text: string): void;
  /** `logFile` can be read until the call returns. */
  onEndpoint?(outcome: EndpointOutcome, logFile: string): void;
}

export interface EndpointOutcome {
  observation: Observation;
  result: EndpointResult;
}

/** Where checks run, where their logs go, and who hears of them. */
export interface Bench {
  workspace: Workspace;
  /** The folder that holds `logs/`. */
  evidence: string;
  listener: RunListener;
}

export function byProject(endpoints: ProjectEndpoint[]): ProjectEndpoint[][] {
  const projects = groupBy(endpoints, ({ project_id, setup }) =>
    JSON.stringify([project_id, setup]),
  );
  return [...projects.values()];
}

export async function runProject(
  project: ProjectEndpoint[],
  bench: Bench,
): Promise<EndpointOutcome[]> {
  const setup = await setUp(project, bench);
  const outcomes: EndpointOutcome[] = [];
  try {
    for (const entry of project) {
      outcomes.push(await runEndpoint(entry, bench, { obstacle: setup?.failure ?? null }));
    }
  } finally {
    await setup?.end();
  }
  return outcomes;
}

export async function runEndpoint(
  entry: ProjectEndpoint,
  { workspace, evidence, listener }: Bench,
  options: Omit<CheckOptions, "evidence" | "onText">,
): Promise<EndpointOutcome> {
  // A failed setup's output goes into every endpoint's log, and the listener has had it once.
  const onText = (text: string): void => (options.obstacle ? undefined : listener.onText?.(text));
  listener.onStart?.(entry.endpoint.endpoint_id);
  const observation = await observeEndpoint(entry, workspace, { ...options, evidence, onText });
  const outcome = { observation, result: endpointResult(entry.endpoint, observation) };
  listener.onEndpoint?.(outcome, join(evidence, observation.log.path));
  return outcome;
}

export async function setUp(
  project: ProjectEndpoint[],
  { workspace, listener }: Bench,
): Promise<Setup | null> {
  const [first] = project;
  const runnable = project.map(({ endpoint }) => endpoint).filter(isRunnable);
  if (!first?.setup || runnable.length === 0 || workspace.signal.aborted) {
    return null;
  }
  listener.onStart?.(`setup of ${first.project_id}`);
  return runSetup(first.setup, runnable, workspace, (text) => listener.onText?.(text));
}
