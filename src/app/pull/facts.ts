import { openAssumptions, rollbackPlan } from "../../markdown/pull-body.js";
import type { CommandRecord } from "../../model/command-record.js";
import { type GateFacts, type PullFacts, verdictSchema } from "../../model/gate/facts.js";
import { redact } from "../../model/secrets.js";
import { openPulls } from "../../store/gate/pulls.js";
import { canWrite } from "../access.js";
import { agentUnitOf } from "../agent/wake.js";
import { attestedFacts } from "../attest/gate-facts.js";
import { evidenceFacts, failingOnBase, otherChecks, outdatedEndpoints } from "../gate/evidence.js";
import type { Scope } from "../scope.js";
import type { PullContext } from "./context.js";
import { ordersOf } from "./orders.js";
import { ownerPeople } from "./owners.js";

/** Gives a reader of the gate's facts. Only the evidence is read anew each time. */
export async function factsReader(
  scope: Scope,
  context: PullContext,
  history: readonly CommandRecord[],
): Promise<() => Promise<GateFacts>> {
  const { candidate, linked, requirements } = context;
  const settled = {
    pull: await pullFacts(scope, context),
    diff: candidate.diff,
    first_configuration: candidate.first_configuration,
    proposal: candidate.proposal,
    other_checks: otherChecks(candidate),
    units: linked.units,
    unknown_units: linked.unknown_units,
    packets: linked.packets,
    owner_people: await ownerPeople(scope, candidate),
    stacked_on: await stackBelow(scope, context),
    ...(await ordersOf(scope, context, history)),
  };
  const namedTests = linked.units.flatMap(({ unit }) =>
    unit.acceptance.flatMap((c) => c.test ?? []),
  );
  const attested = await attestedFacts(scope, context.pull.number, requirements);

  return async () => {
    const evidence = [...(await evidenceFacts(scope, requirements, namedTests)), ...attested];
    return {
      ...settled,
      now: scope.now(),
      evidence,
      outdated_endpoint_ids: await outdatedEndpoints(scope, candidate, evidence),
      failing_on_base: await failingOnBase(scope, candidate, evidence),
    };
  };
}

async function pullFacts(
  scope: Scope,
  { pull, stored, candidate }: PullContext,
): Promise<PullFacts> {
  const { target } = candidate;
  // These words go into the ledger, which can't be edited.
  const body = redact(pull.body, target.policy.secrets);
  return {
    number: pull.number,
    url: pull.url,
    title: redact(pull.title, target.policy.secrets),
    author: pull.author,
    draft: pull.draft,
    head: pull.head,
    base_ref: target.name,
    default_branch: target.default_branch.name,
    from_outsider: pull.from_fork && !(await canWrite(scope, pull.author)),
    from_agent_run: (await agentUnitOf(scope, pull)) !== null,
    conflicting: pull.conflicting,
    rollback_plan: rollbackPlan(body),
    open_assumptions: openAssumptions(body),
    unresolved_threads: pull.unresolved_threads,
    activity_at: stored.activity_at,
  };
}

async function stackBelow(scope: Scope, { pull }: PullContext): Promise<GateFacts["stacked_on"]> {
  const stack: GateFacts["stacked_on"] = [];
  for (const { number, head } of pull.stack?.below ?? []) {
    const atHead = await openPulls(scope.db, scope.repository.id, { head });
    const verdict = atHead.find((other) => other.number === number)?.verdict;
    stack.push({ number, verdict: verdictSchema.safeParse(verdict).data ?? null });
  }
  return stack;
}
