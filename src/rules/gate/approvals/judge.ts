import type { ApprovalRow } from "../../../model/gate/decision.js";
import type { GateFacts, Policy } from "../../../model/gate/facts.js";
import type { Reason } from "../../../model/gate/reasons.js";
import { hasRole } from "../../../model/person.js";
import { counted } from "../../status/wording.js";
import type { Needs, PathLane } from "../lanes.js";
import { reason } from "../reasons.js";
import { approveCommand, listOf, quote, shortSha } from "../words.js";
import { allowsSelfApproval } from "./approver.js";
import { differenceFrom, type PresentChange } from "./binding.js";
import { handleOf, isOneOf, isTeam, type OwnerGroup, ownerGroups } from "./owners.js";
import { type WeighedApproval, weighApprovals } from "./weigh.js";

const MAX_ROWS = 50;

export interface ApprovalJudgement {
  reasons: Reason[];
  rows: ApprovalRow[];
}

interface Ballot {
  facts: GateFacts;
  weighed: readonly WeighedApproval[];
  selfApproval: boolean;
}

export function judgeApprovals(
  facts: GateFacts,
  policy: Policy,
  change: PresentChange & { paths: readonly PathLane[]; needs: Needs },
): ApprovalJudgement {
  const { pull, sole_writer } = facts;
  const weighed = weighApprovals(facts, change, policy.gate);
  const selfApproval = allowsSelfApproval({ author: pull.author, sole_writer }, policy.gate);
  const ballot = { facts, weighed, selfApproval };

  // GitHub gives no path to an owner without write access, so a sole writer has no one to ask.
  const groups = ownerGroups(change.paths, policy, change.needs.code_owners && !sole_writer);
  const barred = selfApproval ? [] : barredOwners(facts, change);
  const unowned = groups.flatMap((group) => ownerReasons(group, barred, ballot));
  const given = weighed.filter(({ state }) => state === "counts").length;
  const short = given < change.needs.approvals;
  const lapsed = short || unowned.length > 0 ? lapseReasons(ballot) : [];
  const stillShort = given + lapsed.length < change.needs.approvals;
  return {
    reasons: [...unowned, ...lapsed, ...(stillShort ? [missing(change.needs, given, ballot)] : [])],
    rows: weighed
      .toSorted((a, b) => Number(b.state === "counts") - Number(a.state === "counts"))
      .slice(0, MAX_ROWS)
      .map(({ approval: { person, url, bound }, state, why }) => ({
        login: person.login,
        url,
        head: bound.head,
        state,
        why,
      })),
  };
}

/** Owners whose approval can't count, but who stand behind the change: to wait for them is futile. */
function barredOwners(facts: GateFacts, present: PresentChange): string[] {
  const pushers = facts.approvals
    .filter(({ pushed, via_app, role }) => pushed && !via_app && hasRole(role, "write"))
    .filter(({ withdrawn, bound }) => withdrawn === null && differenceFrom(bound, present) === null)
    .map(({ person }) => person);
  return [facts.pull.author, ...pushers].flatMap((person) =>
    person ? [handleOf(person.login)] : [],
  );
}

/** The people who can approve in an owner's name; null for a team whose members are not known. */
function peopleOf(owner: string, group: OwnerGroup, facts: GateFacts): string[] | null {
  const known = facts.owner_people.find((each) => each.owner === owner)?.people;
  if (isTeam(owner)) {
    return known ?? null;
  }
  // GitHub skips a code owner without write access. A misspelt approver must not open their paths.
  return group.source === "code_owners" ? (known ?? [owner]) : [owner];
}

function ownerReasons(group: OwnerGroup, barred: readonly string[], ballot: Ballot): Reason[] {
  const able = group.owners
    .map((owner) => {
      const people = peopleOf(owner, group, ballot.facts);
      return { owner, people: people?.filter((person) => !barred.includes(person)) };
    })
    .filter(({ people }) => people?.length !== 0);
  const owners = able.map(({ owner }) => owner);
  const available = able.every(({ people }) => people !== undefined)
    ? new Set(able.flatMap(({ people }) => people)).size
    : group.approvals;
  const needed = Math.min(group.approvals, available);
  const given = ballot.weighed.filter(
    ({ approval, state }) => state === "counts" && isOneOf(approval, owners),
  ).length;
  if (given >= needed) {
    return [];
  }
  const names = listOf(
    owners.map((owner) => (isTeam(owner) ? `a member of ${quote(owner)}` : quote(owner))),
    "or",
  );
  const source = group.source === "approvers" ? "`gate.rules`" : "CODEOWNERS";
  return [
    reason(
      "owner_approval_missing",
      owners.join(" "),
      `By ${source}, a change to ${listOf(group.paths.map(quote))} needs ${counted(needed, "approval")} from ${names}.`,
      `Ask ${names} to review the change and comment ${approveCommand(ballot.facts.pull.head)}.`,
    ),
  ];
}

function lapseReasons({ facts, weighed }: Ballot): Reason[] {
  return weighed
    .filter(({ state }) => state === "lapsed")
    .map(({ approval: { person, bound }, why }) =>
      reason(
        "approval_lapsed",
        person.login,
        `The approval of ${quote(shortSha(bound.head))} by ${quote(person.login)} lapsed, because ${why}.`,
        `Ask ${quote(person.login)} or another reviewer to look at the change as it is now, and to comment ${approveCommand(facts.pull.head)}.`,
      ),
    );
}

function missing(needs: Needs, given: number, ballot: Ballot): Reason {
  const message = `This change needs ${counted(needs.approvals, "approval")} (the ${quote(needs.lane)} lane), and has ${given === 0 ? "none" : given}.`;
  return reason("approval_missing", needs.lane, message, whoToAsk(given, ballot));
}

function whoToAsk(given: number, { facts, selfApproval }: Ballot): string {
  const { pull, sole_writer } = facts;
  const command = approveCommand(pull.head);
  if (!sole_writer) {
    const others = given > 0 ? "another person with write access" : "someone with write access";
    const who = selfApproval || given > 0 ? others : `${others}, other than the author,`;
    return `Ask ${who} to review the change and comment ${command}.`;
  }
  if (given > 0) {
    return `Only one person has write access: give it to another, who can then comment ${command}.`;
  }
  const step = `The maintainer reviews the change and comments ${command}.`;
  return selfApproval
    ? step
    : `${step} If it is their own, a second person needs write access, as \`allow_self_approval\` is off.`;
}
