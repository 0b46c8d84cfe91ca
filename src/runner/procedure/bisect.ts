import { mkdir, mkdtemp, rm } from "node:fs/promises";
import { join } from "node:path";
import type { Plan } from "../../model/plan.js";
import type { Bisection, BisectProcedure, TrialVerdict } from "../../model/procedure.js";
import type { EndpointResult } from "../../model/result.js";
import { bracket, nextTrial, trialVerdict } from "../../rules/operators/bisect.js";
import { startTimebox } from "../process/timebox.js";
import { type Bench, type EndpointOutcome, runProject } from "../project.js";
import { openWorkspace, type WorkspaceOptions } from "../workspace.js";
import { commitSwitcher, depthOf, isShallow, type LineCommit, lineFrom } from "./history.js";

const SUSPECTS_KEPT = 20;
const SUBJECT_CHARACTERS = 200;

/** Null when time ran out before the check ended. */
type Trial = (commit: LineCommit) => Promise<TrialVerdict | null>;

interface Narrowed {
  ending: Bisection["ending"];
  suspects: LineCommit[];
  last_good: string | null;
}

/** Runs the plan's endpoint at its commit and, if it fails, at earlier ones until the first is found. */
export async function runBisect(
  plan: Plan,
  { timebox_minutes, good }: BisectProcedure,
  options: WorkspaceOptions,
  bench: Bench,
): Promise<{ endpoints: EndpointOutcome[]; bisection: Bisection }> {
  const { work } = options;
  const { clean } = bench.workspace;
  const switchTo = await commitSwitcher(work);
  const timebox = startTimebox(timebox_minutes, options.signal);
  const trials: Bisection["trials"] = [];
  const shown = ({ commit, subject }: LineCommit): Bisection["suspects"][number] => ({
    commit,
    subject: clean(subject).slice(0, SUBJECT_CHARACTERS),
  });

  async function search(
    failure: EndpointResult | undefined,
    hint: number | null,
  ): Promise<Narrowed> {
    if (timebox.signal.aborted || failure?.status !== "FAIL") {
      return unnarrowed(timebox.signal.aborted ? "timed_out" : "passes");
    }
    if (await isShallow(work)) {
      return unnarrowed("no_history");
    }
    return narrow(work, plan.commit, hint, async (commit) => {
      await switchTo(commit.commit);
      const result = await tryHere(plan, { ...options, signal: timebox.signal }, bench);
      if (result === undefined || timebox.signal.aborted) {
        return null;
      }
      const verdict = trialVerdict(result, failure);
      trials.push({ ...shown(commit), verdict });
      bench.listener.onText?.(`${commit.commit} is ${verdict}\n`);
      return verdict;
    });
  }

  try {
    const workspace = { ...bench.workspace, signal: timebox.signal };
    const endpoints = await runProject(plan.endpoints, { ...bench, workspace });
    const hint = good === null ? null : await depthOf(work, plan.commit, good);
    const { suspects, ...narrowed } = await search(endpoints[0]?.result, hint);
    const bisection = {
      ...narrowed,
      suspects: suspects.slice(0, SUSPECTS_KEPT).map(shown),
      suspect_count: suspects.length,
      unknown_good: hint === null ? good : null,
      trials,
    };
    return { endpoints, bisection };
  } finally {
    timebox.clear();
    await switchTo(plan.commit);
  }
}

function unnarrowed(ending: Bisection["ending"]): Narrowed {
  return { ending, suspects: [], last_good: null };
}

/** One trial's log is not kept: the evidence is the failing commit's own. */
async function tryHere(
  plan: Plan,
  options: WorkspaceOptions,
  bench: Bench,
): Promise<EndpointResult | undefined> {
  const scratch = await mkdtemp(join(bench.workspace.scratch, "trial-"));
  try {
    await mkdir(join(scratch, "logs"));
    const workspace = await openWorkspace(plan, options, scratch);
    const [tried] = await runProject(plan.endpoints, {
      workspace,
      evidence: scratch,
      listener: {},
    });
    return tried?.result;
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
}

/** Searches along first parents, and then inside the branch that a guilty merge brought in. */
async function narrow(
  work: string,
  failing: string,
  hint: number | null,
  trial: Trial,
): Promise<Narrowed> {
  const found = await searchLine(await lineFrom(work, failing), hint, trial);
  const [mainline, merged] = found.ending === "found" ? (found.suspects[0]?.parents ?? []) : [];
  if (mainline === undefined || merged === undefined) {
    return found;
  }
  const [tip] = await lineFrom(work, merged);
  if (tip === undefined || (await trial(tip)) !== "bad") {
    return found;
  }
  const inside = await narrow(work, merged, await depthOf(work, merged, mainline), trial);
  return inside.ending === "found" ? inside : found;
}

async function searchLine(
  line: LineCommit[],
  hint: number | null,
  trial: Trial,
): Promise<Narrowed> {
  const verdicts = new Map<number, TrialVerdict>([[0, "bad"]]);
  const search = { length: line.length, verdicts, hint };
  let index = nextTrial(search);
  while (index !== null) {
    const commit = line[index];
    const verdict = commit && (await trial(commit));
    if (!verdict) {
      break;
    }
    verdicts.set(index, verdict);
    index = nextTrial(search);
  }
  const range = bracket(search);
  if (range === null) {
    return unnarrowed(index === null ? "never_passed" : "timed_out");
  }
  const suspects = line.slice(range.bad, range.good).reverse();
  const settled = suspects.length === 1 ? "found" : "ambiguous";
  const last_good = line[range.good]?.commit ?? null;
  return { ending: index === null ? settled : "timed_out", suspects, last_good };
}
