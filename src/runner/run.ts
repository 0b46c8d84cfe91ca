import { cp, mkdir, mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Handback } from "../model/agent/handback.js";
import { digestOf } from "../model/digest.js";
import { MANIFEST_PATH, type Manifest, PREDICATE_TYPE, STATEMENT_TYPE } from "../model/manifest.js";
import type { Plan } from "../model/plan.js";
import type { Bisection } from "../model/procedure.js";
import { type Status, worstStatus } from "../model/status.js";
import { type Checkout, readCheckout } from "./git.js";
import { type AgentOptions, runAgent } from "./procedure/agent.js";
import { runBisect } from "./procedure/bisect.js";
import { runSteps } from "./procedure/steps.js";
import {
  type Bench,
  byProject,
  type EndpointOutcome,
  type RunListener,
  runProject,
} from "./project.js";
import { toolVersions } from "./tools.js";
import { openWorkspace } from "./workspace.js";

export interface RunOptions extends AgentOptions {
  /** Where the manifest and the logs go, once every check has ended. */
  output: string;
  /** What the manifest calls its subject, such as `owner/name`. */
  repository: string;
  attempt: number;
  listener?: RunListener;
}

export interface RunOutcome {
  status: Status;
  manifest: Manifest;
  manifestPath: string;
  endpoints: EndpointOutcome[];
}

interface Findings {
  endpoints: EndpointOutcome[];
  /** From a procedure that checks out the plan's commit itself. */
  checkout?: Checkout;
  bisection?: Bisection;
  handback?: Handback;
}

/** Runs a plan's endpoints one after another, and writes the evidence. */
export async function runPlan(plan: Plan, options: RunOptions): Promise<RunOutcome> {
  const scratch = await mkdtemp(join(tmpdir(), "proofgate-"));
  try {
    // Gathered outside the work folder, where a check's `git clean` can't reach.
    const evidence = join(scratch, "evidence");
    await mkdir(join(evidence, "logs"), { recursive: true });
    const started_at = new Date().toISOString();
    const [atStart, tools] = await Promise.all([readCheckout(options.work), toolVersions()]);
    const workspace = await openWorkspace(plan, options, scratch);

    const bench = { workspace, evidence, listener: options.listener ?? {} };
    const { endpoints, checkout = atStart, ...found } = await carryOut(plan, options, bench);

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
        ...found,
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

async function carryOut(plan: Plan, options: AgentOptions, bench: Bench): Promise<Findings> {
  if (plan.procedure?.kind === "agent") {
    return { endpoints: [], ...(await runAgent(plan.commit, plan.procedure, options, bench)) };
  }
  if (plan.procedure?.kind === "bisect") {
    return runBisect(plan, plan.procedure, options, bench);
  }
  if (plan.procedure?.kind === "steps") {
    return { endpoints: await runSteps(plan.endpoints, plan.procedure, bench) };
  }
  const endpoints: EndpointOutcome[] = [];
  for (const project of byProject(plan.endpoints)) {
    endpoints.push(...(await runProject(project, bench)));
  }
  return { endpoints };
}
