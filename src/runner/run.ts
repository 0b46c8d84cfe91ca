import { cp, mkdir, mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { ProjectEndpoint } from "../model/config/lookup.js";
import { digestOf } from "../model/digest.js";
import { MANIFEST_PATH, type Manifest, PREDICATE_TYPE, STATEMENT_TYPE } from "../model/manifest.js";
import type { Observation } from "../model/observation.js";
import type { Plan } from "../model/plan.js";
import type { EndpointResult } from "../model/result.js";
import { type Status, worstStatus } from "../model/status.js";
import { endpointResult } from "../rules/status/result.js";
import { isRunnable, observeEndpoint } from "./check.js";
import { readCheckout } from "./git.js";
import { runSetup, type Setup } from "./setup.js";
import { toolVersions } from "./tools.js";
import { openWorkspace, type Workspace, type WorkspaceOptions } from "./workspace.js";

export interface RunOptions extends WorkspaceOptions {
  /** Where the manifest and the logs go, once every check has ended. */
  output: string;
  /** What the manifest calls its subject, such as `owner/name`. */
  repository: string;
  attempt: number;
  listener?: RunListener;
}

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

export interface RunOutcome {
  status: Status;
  manifest: Manifest;
  manifestPath: string;
  endpoints: EndpointOutcome[];
}

/** Runs a plan's endpoints one after another, and writes the evidence. */
export async function runPlan(plan: Plan, options: RunOptions): Promise<RunOutcome> {
  const scratch = await mkdtemp(join(tmpdir(), "proofgate-"));
  try {
    // Gathered outside the work folder, where a check's `git clean` can't reach.
    const evidence = join(scratch, "evidence");
    await mkdir(join(evidence, "logs"), { recursive: true });
    const started_at = new Date().toISOString();
    const [checkout, tools] = await Promise.all([readCheckout(options.work), toolVersions()]);
    const workspace = await openWorkspace(plan, options, scratch);

    const endpoints: EndpointOutcome[] = [];
    for (const project of byProject(plan.endpoints)) {
      endpoints.push(...(await runProject(project, workspace, evidence, options.listener ?? {})));
    }

    const digest = { gitCommit: checkout.commit, gitTree: checkout.tree };
    const manifest: Manifest = {
      _type: STATEMENT_TYPE,
      subject: [{ name: options.repository, digest }],
      predicateType: PREDICATE_TYPE,
      predicate: {
        version: 1,
        run_id: plan.run_id,
        attempt: options.attempt,
        plan_digest: digestOf(plan),
        dirty: checkout.dirty,
        started_at,
        finished_at: new Date().toISOString(),
        tools,
        observations: endpoints.map(({ observation }) => observation),
      },
    };
    await writeFile(join(evidence, MANIFEST_PATH), `${JSON.stringify(manifest)}\n`);
    await cp(evidence, options.output, { recursive: true });
    const status = worstStatus(endpoints.map(({ result }) => result.status));
    return { status, manifest, manifestPath: join(options.output, MANIFEST_PATH), endpoints };
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
}

function byProject(endpoints: ProjectEndpoint[]): ProjectEndpoint[][] {
  const projects = new Map<string, ProjectEndpoint[]>();
  for (const entry of endpoints) {
    const key = JSON.stringify([entry.project_id, entry.setup]);
    projects.set(key, [...(projects.get(key) ?? []), entry]);
  }
  return [...projects.values()];
}

async function runProject(
  project: ProjectEndpoint[],
  workspace: Workspace,
  evidence: string,
  listener: RunListener,
): Promise<EndpointOutcome[]> {
  const setup = await setUp(project, workspace, listener);
  const setupFailure = setup?.failure ?? null;
  // A failed setup's output goes into every endpoint's log, and the listener has had it once.
  const onText = (text: string): void => (setupFailure ? undefined : listener.onText?.(text));
  const outcomes: EndpointOutcome[] = [];
  try {
    for (const entry of project) {
      listener.onStart?.(entry.endpoint.endpoint_id);
      const observation = await observeEndpoint(entry, workspace, {
        evidence,
        setupFailure,
        onText,
      });
      const outcome = { observation, result: endpointResult(entry.endpoint, observation) };
      listener.onEndpoint?.(outcome, join(evidence, observation.log.path));
      outcomes.push(outcome);
    }
  } finally {
    await setup?.end();
  }
  return outcomes;
}

async function setUp(
  project: ProjectEndpoint[],
  workspace: Workspace,
  listener: RunListener,
): Promise<Setup | null> {
  const [first] = project;
  const runnable = project.map(({ endpoint }) => endpoint).filter(isRunnable);
  if (!first?.setup || runnable.length === 0 || workspace.signal.aborted) {
    return null;
  }
  listener.onStart?.(`setup of ${first.project_id}`);
  return runSetup(first.setup, runnable, workspace, (text) => listener.onText?.(text));
}
