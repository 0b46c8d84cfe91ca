import { completeReferences, isOpen } from "../../github/read/linked-issues.js";
import { unitCard } from "../../markdown/unit/card.js";
import type { CommandRecord } from "../../model/command-record.js";
import { decisionSchema } from "../../model/gate/decision.js";
import { earliest } from "../../model/time.js";
import { type Unit, unitPlanDigest } from "../../model/unit.js";
import { standingOrders } from "../../rules/commands/standing.js";
import { frontierUnit } from "../../rules/frontier/units.js";
import { decideUnit } from "../../rules/unit/decide.js";
import type { LinkedPull, UnitFacts } from "../../rules/unit/facts.js";
import { recordCheckIn } from "../../store/frontier/check-ins.js";
import { findDecision } from "../../store/gate/decisions.js";
import { linksTo } from "../../store/gate/links.js";
import { pullsOn } from "../../store/gate/pulls.js";
import { operatorDays } from "../../store/operators/op-runs.js";
import { tendAgent } from "../agent/tend.js";
import { projectStanding } from "../frontier/read.js";
import { admitUnit } from "../frontier/units.js";
import { recordDecision } from "../ledger.js";
import { keepLinks } from "../links.js";
import { outcomeSection } from "../outcomes/section.js";
import { requestSection } from "../requests/section.js";
import { type Scope, threadIn } from "../scope.js";
import type { Card, IssueContext } from "./context.js";
import { attestationsIn } from "./read-unit.js";

export async function judgeUnit(
  scope: Scope,
  context: IssueContext,
  unit: Unit,
  history: readonly CommandRecord[],
): Promise<Card> {
  const links = unit.depends_on.map((target) => ({ target, kind: "depends" as const }));
  await keepLinks(scope, { kind: "issue", number: unit.number }, links);
  await completeReferences(scope.api, context.references, unit.depends_on);

  const uncapped = await unitFacts(scope, context, unit, history);
  const listed = frontierUnit(context.issue, uncapped, decideUnit(uncapped));
  const cap = context.config?.governance.wip_cap ?? null;
  const facts = { ...uncapped, waiting_on_wip_cap: await admitUnit(scope, listed, cap) };
  await countMerges(scope, facts);
  const decision = decideUnit(facts);
  const { actions, wake_at, ...essence } = decision;
  await recordDecision(scope, {
    kind: "unit_decision",
    subject: `issue:${unit.number}`,
    commit: null,
    input: facts,
    policy: null,
    decision,
    reason_codes: [],
    // The unit is read back from its last entry, so an edit of it is news too.
    essence: [essence, unit],
  });
  const agent = await tendAgent(scope, { ...context, unit, history });
  const sections = [
    agent.section,
    await requestSection(scope, unit.number),
    await outcomeSection(scope, context, unit),
  ];
  const markdown = unitCard(facts, decision, { move: agent.move, sections });
  return { markdown, actions, wake_at: earliest([wake_at, agent.wake_at]) };
}

/** Merged work is a check-in for the unit's project. */
async function countMerges(scope: Scope, { unit, pulls, now }: UnitFacts): Promise<void> {
  const { project_id } = unit;
  for (const { number, state } of pulls) {
    if (state === "merged" && project_id !== null) {
      const merge = { project_id, at: now, source: "unit", key: `pull:${number}` };
      await recordCheckIn(scope.db, { repository_id: scope.repository.id, ...merge });
    }
  }
}

async function unitFacts(
  scope: Scope,
  { issue, references, config }: IssueContext,
  unit: Unit,
  history: readonly CommandRecord[],
): Promise<UnitFacts> {
  const backlinks = await linksTo(scope.db, scope.repository.id, [unit.number]);
  const dependants = backlinks.filter((link) => link.source_kind === "issue");
  const attested = attestationsIn(history).map(({ post }) => post.url);
  const { approvals } = standingOrders(history, { comments: issue.comments, reviews: [] });
  const approval = approvals.findLast(({ withdrawn }) => withdrawn === null)?.record;
  return {
    unit,
    labels: issue.labels,
    state_reason: issue.state_reason,
    created_at: issue.created_at,
    dependencies: unit.depends_on.map((number) => ({ number, open: isOpen(references, number) })),
    pulls: await linkedPulls(scope, unit.number),
    attestations: { count: attested.length, links: attested },
    waiting_on_wip_cap: false,
    plan_approval: approval
      ? { login: approval.post.author.login, stands: approval.about === unitPlanDigest(unit) }
      : null,
    // Nothing wakes a closed unit when the frontier moves, so its card would soon be wrong.
    frontier: unit.open ? await projectStanding(scope, config, unit.project_id) : null,
    promotion: {
      times_reopened: issue.times_reopened,
      operator_days: await operatorDays(
        scope.db,
        scope.repository.id,
        unit.number,
        config?.timezone,
      ),
      sub_issues: issue.sub_issues,
      dependants: new Set([...issue.blocking, ...dependants.map(({ source }) => source)]).size,
    },
    now: scope.now(),
  };
}

async function linkedPulls(scope: Scope, unitNumber: number): Promise<LinkedPull[]> {
  const pulls: LinkedPull[] = [];
  for (const pull of await pullsOn(scope.db, threadIn(scope, unitNumber))) {
    const { number, url, title, state, head, closes } = pull;
    const stored = await findDecision(
      scope.db,
      scope.repository.id,
      `pull:${number}`,
      decisionSchema,
    );
    const decision = stored?.commit === head ? stored.decision : null;
    pulls.push({
      number,
      url,
      title,
      state,
      closes,
      verdict: decision?.verdict ?? null,
      next_step: decision?.reasons[0]?.next_step ?? null,
      evidence: (decision?.endpoints ?? []).flatMap(({ endpoint_id, result, run_url, excused }) => {
        const counts = result !== null && excused !== "superseded";
        return counts ? [{ endpoint_id, status: result.status, run_url, commit: head }] : [];
      }),
    });
  }
  return pulls;
}
