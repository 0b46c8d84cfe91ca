import { mergePull } from "../../github/write/merge.js";
import { evidenceComment } from "../../markdown/gate/comment.js";
import { mergeRefusedStep, twinStep } from "../../markdown/gate/obstacles.js";
import type { Decision } from "../../model/gate/decision.js";
import type { GateFacts } from "../../model/gate/facts.js";
import { changedPaths } from "../../rules/gate/change/paths.js";
import { decideGate } from "../../rules/gate/decide.js";
import type { StoredCommand, StoredPost } from "../../store/gate/commands.js";
import { updatePull, type Work } from "../../store/gate/pulls.js";
import { answerCommands } from "../commands/answer.js";
import { handleCommands } from "../commands/handle.js";
import { unlessRefused } from "../gate/cosmetic.js";
import { type Judged, judge } from "../gate/judge.js";
import { previewConfig } from "../ledger/preview.js";
import { ensureOwnComment } from "../own-comment.js";
import { tendPackets, type Watched } from "../packets/automatic.js";
import { type Scope, threadIn } from "../scope.js";
import { bindReviews } from "./binding.js";
import { publishCheck } from "./check.js";
import { pullHandlers, suspectsOf } from "./commands.js";
import { modeOf, type PullContext } from "./context.js";
import { factsReader } from "./facts.js";
import { neighboursOf } from "./neighbours.js";

/** Commands, then the verdict, then what shows it: the check ahead of all that is cosmetic. */
export async function gatePull(
  scope: Scope,
  context: PullContext,
  { name, arrived }: { name: string; arrived: readonly StoredPost[] },
): Promise<Decision> {
  const { pull, candidate, requirements } = context;
  const { policy, notices } = candidate.target;
  const history = await takeCommands(scope, context, arrived);

  const judged = await judge(scope, {
    kind: "decision",
    candidate,
    requirements,
    mode: modeOf(context),
    gather: await factsReader(scope, context, history),
    decide: (facts) => decideGate(facts, policy),
    dependants: () => neighboursOf(scope, pull),
  });
  const { facts, decision } = judged;
  await updatePull(scope.db, threadIn(scope, pull.number), {
    work: workOf(judged),
    wants_activity: decision.endpoints.some(({ state }) => state === "stale"),
  });

  const twin = await publishCheck(scope, context, name, judged);
  const comment = evidenceComment(facts, policy, decision, notices, {
    obstacle: twin === null ? await mergeIfDecided(scope, pull.number, decision) : twinStep(twin),
    simulation:
      candidate.proposal?.errors.length === 0 ? await previewConfig(scope, candidate) : "",
  });
  await unlessRefused(scope, ensureOwnComment(scope, pull, comment));
  await answerCommands(scope, pull, history);
  const origin = { subject: candidate.subject, number: pull.number };
  const watched = watchedEndpoints(context, decision);
  await unlessRefused(scope, tendPackets(scope, origin, watched, policy.gate.auto_packets));
  return decision;
}

async function takeCommands(
  scope: Scope,
  context: PullContext,
  arrived: readonly StoredPost[],
): Promise<StoredCommand[]> {
  const { pull, candidate } = context;
  const { plans_digest } = context.linked;
  const typed = await handleCommands(scope, {
    where: "pull",
    number: pull.number,
    author: pull.author,
    posts: [...pull.comments, ...pull.reviews],
    arrived,
    secrets: candidate.target.policy.secrets,
    handlers: pullHandlers(scope, context),
    otherwise: "It does nothing on a pull request.",
  });
  const implied = await bindReviews(scope, context, typed);
  const last_seen = { head: pull.head, base_ref: candidate.target.name, plans_digest };
  await updatePull(scope.db, threadIn(scope, pull.number), { last_seen });
  return [...typed, ...implied];
}

function workOf({ facts, decision }: Judged<GateFacts>): Work {
  const passed = decision.endpoints.filter(({ state }) => state === "passed");
  const endpoint_ids = passed.map(({ endpoint_id }) => endpoint_id);
  const proving = facts.evidence.filter(({ endpoint_id }) => endpoint_ids.includes(endpoint_id));
  return {
    head: facts.pull.head,
    paths: facts.units.length > 0 ? changedPaths(facts.diff) : [],
    endpoint_ids,
    tests: [...new Set(proving.flatMap(({ passed_tests }) => passed_tests))],
  };
}

/** Gives the next step if GitHub refuses. */
async function mergeIfDecided(
  scope: Scope,
  number: number,
  decision: Decision,
): Promise<string | null> {
  const merge = decision.actions.find((action) => action.type === "merge");
  const refusal = merge ? await mergePull(scope.api, number, merge) : null;
  return refusal === null ? null : mergeRefusedStep(refusal);
}

/** A failure that the base has too is the base's to debug. */
function watchedEndpoints(context: PullContext, decision: Decision): Watched[] {
  const suspects = suspectsOf(context);
  return decision.endpoints.flatMap(({ endpoint_id, variant, result, failing_on_base }) => {
    const suspect = suspects.find(({ target }) => target.endpoint.endpoint_id === endpoint_id);
    const isOwn = variant === "base" && !failing_on_base;
    return suspect && result && isOwn ? [{ ...suspect, status: result.status }] : [];
  });
}
