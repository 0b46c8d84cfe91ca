import { join } from "node:path";
import type { Endpoint } from "../model/config/endpoint.js";
import type { ProjectEndpoint } from "../model/config/lookup.js";
import { logPath } from "../model/manifest.js";
import type { ArtifactObservation, Execution, Observation } from "../model/observation.js";
import { messageOf, UserError } from "../model/user-error.js";
import { isRunnable } from "../rules/runs/operators.js";
import { digestInputs, observeArtifact } from "./artifacts/observe.js";
import { missingPrerequisites, missingRunbooks } from "./artifacts/references.js";
import { type Snapshot, takeSnapshot } from "./artifacts/snapshot.js";
import { readNumbers } from "./content/numbers.js";
import { TestOutputCounter } from "./content/test-output.js";
import { runHttpCheck } from "./http.js";
import { CheckLog } from "./log/check-log.js";
import { runCommand } from "./process/command.js";
import { startTimebox } from "./process/timebox.js";
import type { Workspace } from "./workspace.js";

/** Why a check can't start, such as a failed setup, with the output that shows it. */
export interface Obstacle {
  problem: string;
  log: Buffer;
}

export interface CheckOptions {
  /** The folder that holds `logs/`. */
  evidence: string;
  obstacle: Obstacle | null;
  /** What artifacts are held against, when steps before the check may have written them. */
  before?: Snapshot;
  /** What is left of a wider timebox. */
  minutes?: number;
  onText(text: string): void;
}

type Measured = Execution & Pick<Observation, "inputs" | "artifacts" | "numbers" | "printed_tests">;
type Target = Pick<ProjectEndpoint, "endpoint" | "numbers">;

/** Why something did not start. Only an error that a user can mend is a whole sentence already. */
export function problemFrom(error: unknown): string {
  return error instanceof UserError ? error.message : `The runner failed (${messageOf(error)}).`;
}

/** Runs one endpoint's check and measures what it left. Whatever goes wrong is observed, not thrown. */
export async function observeEndpoint(
  { endpoint, prerequisites, numbers }: ProjectEndpoint,
  workspace: Workspace,
  options: CheckOptions,
): Promise<Observation> {
  const { evidence, onText } = options;
  const { root, secrets, logBytes, clean } = workspace;
  const path = logPath(endpoint.endpoint_id);
  const log = new CheckLog({ file: join(evidence, path), limitBytes: logBytes, secrets, onText });
  const [started_at, start] = [new Date().toISOString(), performance.now()];
  const measured = await measure({ endpoint, numbers }, workspace, log, options);
  if (measured.ending === "not_started" && measured.problem !== null) {
    log.note(measured.problem);
  }
  const command = commandOf(endpoint);
  return {
    endpoint_id: endpoint.endpoint_id,
    command: command && clean(command),
    ...measured,
    problem: measured.problem && clean(measured.problem),
    started_at,
    finished_at: new Date().toISOString(),
    duration_ms: Math.round(performance.now() - start),
    log: { path, ...log.close() },
    missing_runbooks: missingRunbooks(root, endpoint.runbook_refs),
    missing_prerequisites: missingPrerequisites(root, prerequisites),
  };
}

async function measure(
  { endpoint, numbers }: Target,
  workspace: Workspace,
  log: CheckLog,
  { obstacle, before, minutes = endpoint.timebox_minutes }: CheckOptions,
): Promise<Measured> {
  if (!isRunnable(endpoint)) {
    return notStarted(null);
  }
  if (obstacle !== null) {
    log.write(obstacle.log);
    return notStarted(obstacle.problem);
  }
  if (workspace.signal.aborted) {
    return notStarted("The run was interrupted before the check started.");
  }
  try {
    const boxed = { ...endpoint, timebox_minutes: Math.min(minutes, endpoint.timebox_minutes) };
    const run = (): Promise<Measured> =>
      runAndMeasure({ endpoint: boxed, numbers }, workspace, log, before);
    return await workspace.withPins([endpoint.pin], run);
  } catch (error) {
    return notStarted(problemFrom(error));
  }
}

async function runAndMeasure(
  { endpoint, numbers }: Target,
  workspace: Workspace,
  log: CheckLog,
  earlier: Snapshot | undefined,
): Promise<Measured> {
  const inputs = await digestInputs(workspace.root, endpoint.inputs, workspace.files);
  const before = earlier ?? takeSnapshot(workspace.root, endpoint.artifacts_expected);
  const counter = endpoint.min_tests === undefined ? null : new TestOutputCounter();
  const execution = await execute(endpoint, workspace, (chunk) => {
    log.write(chunk);
    counter?.write(chunk);
  });
  if (execution.ending === "timed_out") {
    log.note("The timebox ran out here, and the check was stopped.");
  }
  const artifacts: ArtifactObservation[] = [];
  for (const spec of endpoint.artifacts_expected) {
    artifacts.push(await observeArtifact(spec, before, workspace));
  }
  const leavings = { root: workspace.root, specs: endpoint.artifacts_expected, before };
  const read = numbers && { numbers: readNumbers(numbers, leavings) };
  const printed = counter && { printed_tests: counter.end() };
  return { ...execution, inputs, artifacts, ...read, ...printed };
}

async function execute(
  { check_method: method, timebox_minutes }: Endpoint,
  { root, env, scratch, signal }: Workspace,
  onOutput: (chunk: Buffer) => void,
): Promise<Execution> {
  const timebox = startTimebox(timebox_minutes, signal);
  try {
    if (typeof method === "string") {
      const ran = await runCommand(method, { cwd: root, env, scratch, timebox, onOutput });
      await ran.end();
      return ran.execution;
    }
    return method !== null && "http" in method
      ? await runHttpCheck(method, timebox, onOutput)
      : notStarted(null);
  } finally {
    timebox.clear();
  }
}

function commandOf({ check_method: method }: Endpoint): string | null {
  if (method === null || typeof method === "string") {
    return method;
  }
  return "http" in method ? `GET ${method.http}` : null;
}

function notStarted(problem: string | null): Measured {
  const nothing = { exit_code: null, signal: null, http: null, inputs: null, artifacts: [] };
  return { ending: "not_started", problem, ...nothing };
}
