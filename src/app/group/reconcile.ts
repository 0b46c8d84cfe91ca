import { readMergeGroup } from "../../github/read/merge-group.js";
import type { EvidenceFact } from "../../model/gate/facts.js";
import type { GroupFacts, GroupMember } from "../../model/gate/group-facts.js";
import { subjectIn } from "../../model/subject.js";
import { checkName } from "../../rules/gate/check.js";
import { requiredEvidence } from "../../rules/gate/evidence/required.js";
import { decideGroup } from "../../rules/gate/group.js";
import { findGroup, forgetGroup, updateGroup } from "../../store/gate/merge-groups.js";
import { findPull } from "../../store/gate/pulls.js";
import { wakeAt } from "../../store/queue/timers.js";
import { attestedFacts } from "../attest/gate-facts.js";
import { type Candidate, candidateOf } from "../gate/candidate.js";
import { publishVerdict } from "../gate/check.js";
import {
  annotationsFor,
  evidenceFacts,
  failingOnBase,
  keyRequirements,
  otherChecks,
} from "../gate/evidence.js";
import { type Judged, judge } from "../gate/judge.js";
import { configInForce } from "../policy/config.js";
import { policyFilesAt } from "../policy/files.js";
import { targetOf } from "../policy/policy.js";
import { reconcilePull } from "../pull/reconcile.js";
import { followStanding, type Scope, threadIn } from "../scope.js";

/** A merge queue's commit gets its own evidence, and its own check under the usual name. */
export async function reconcileGroup(scope: Scope, head: string): Promise<void> {
  const id = { repository_id: scope.repository.id, head };
  const group = await findGroup(scope.db, id);
  const reading = group && (await readMergeGroup(scope.api, group));
  const defaultBranch = reading?.standing.default_branch;
  if (!group || !reading || !defaultBranch) {
    await forgetGroup(scope.db, id);
    return;
  }
  await followStanding(scope, reading.standing);

  const { base_ref } = group;
  const inForce = await configInForce(scope, defaultBranch);
  const base =
    base_ref === defaultBranch.name ? defaultBranch : await policyFilesAt(scope, reading.base);
  const target = await targetOf(scope, { ...base, name: base_ref }, defaultBranch, inForce);
  const name = checkName(base_ref, defaultBranch.name, target.policy.gate);
  await updateGroup(scope.db, id, { members: reading.members, check_name: name });

  const known = { subject: `group:${head}`, checks: reading.checks, target };
  const candidate = await candidateOf(scope, known, { base: reading.base, head, pull: null });
  if (candidate === null) {
    return;
  }
  const judged = await judgeGroup(scope, candidate, reading.members);
  const place = { ...known, name, details_url: `${reading.standing.url}/commit/${head}` };
  await publishVerdict(
    scope,
    place,
    judged,
    await annotationsFor(scope, head, judged.facts.evidence),
  );
  await wakeAt(scope.db, subjectIn(scope.repository, "group", head), judged.decision.wake_at);
}

async function judgeGroup(
  scope: Scope,
  candidate: Candidate,
  numbers: readonly number[],
): Promise<Judged<GroupFacts>> {
  const { head, target, diff, first_configuration, proposal } = candidate;
  const members = await judgeMembers(scope, numbers);
  const required = requiredEvidence({ ...candidate, units: [] }, target.policy);
  const requirements = await keyRequirements(scope, candidate, required);
  // Nobody can check a queue's commit by hand, so what was attested for its members stands for it.
  const attested: EvidenceFact[] = [];
  for (const number of numbers) {
    const facts = await attestedFacts(scope, number, requirements);
    attested.push(...facts.map((fact) => ({ ...fact, commit: head })));
  }

  async function gather(): Promise<GroupFacts> {
    const evidence = [...(await evidenceFacts(scope, requirements, [])), ...attested];
    return {
      now: scope.now(),
      head,
      base_ref: target.name,
      diff,
      first_configuration,
      proposal,
      evidence,
      other_checks: otherChecks(candidate),
      failing_on_base: await failingOnBase(scope, candidate, evidence),
      members,
    };
  }
  return judge(scope, {
    kind: "group_decision",
    candidate,
    requirements,
    mode: null,
    gather,
    decide: (facts) => decideGroup(facts, target.policy),
    dependants: () => Promise.resolve([]),
  });
}

/** Judged afresh, since the webhook of a withdrawn approval may be late or lost. */
async function judgeMembers(scope: Scope, numbers: readonly number[]): Promise<GroupMember[]> {
  const members: GroupMember[] = [];
  for (const number of numbers) {
    const present = await reconcilePull(scope, number);
    if (
      present === null &&
      (await findPull(scope.db, threadIn(scope, number)))?.state === "merged"
    ) {
      // It was ahead in the queue, and has landed since the queue was read.
      continue;
    }
    const decision = present && {
      verdict: present.verdict,
      reasons: present.reasons,
      overridden: present.overridden,
    };
    members.push({ number, decision });
  }
  return members;
}
