import { ownersOf } from "../../../model/codeowners.js";
import type { Diff } from "../../../model/gate/change.js";
import type { Approval, Policy } from "../../../model/gate/facts.js";
import { changedPaths } from "../change/paths.js";
import { needsOf, type PathLane, pathLanes } from "../lanes.js";
import { groupBy, sortedSet } from "../order.js";

/** Paths that need approvals from the same few people. */
export interface OwnerGroup {
  source: "approvers" | "code_owners";
  /** `@login` and `@org/team`, in lower case. */
  owners: string[];
  approvals: number;
  paths: string[];
}

export function ownerGroups(
  paths: readonly PathLane[],
  policy: Policy,
  withCodeOwners: boolean,
): OwnerGroup[] {
  const codeOwnersOf = ownersOf(withCodeOwners ? policy.code_owners : []);
  const claims = paths
    .flatMap(({ path, lane, approvers }) => [
      {
        source: "approvers" as const,
        names: approvers,
        path,
        approvals: policy.gate.lanes[lane].approvals,
      },
      { source: "code_owners" as const, names: codeOwnersOf(path), path, approvals: 1 },
    ])
    .filter(({ names, approvals }) => names.length > 0 && approvals > 0);
  const groups = groupBy(claims, (claim) => `${claim.source} ${claim.approvals} ${claim.names}`);
  return [...groups.values()].flatMap((group) =>
    group.slice(0, 1).map(({ source, names, approvals }) => ({
      source,
      // GitHub does not say whose an e-mail address is, so one can't be matched to an approver.
      owners: sortedSet(
        names.filter((name) => name.startsWith("@")).map((name) => name.toLowerCase()),
      ),
      approvals,
      paths: group.map(({ path }) => path),
    })),
  );
}

/** The owners whom the gate may have to know for this change, whoever its author is. */
export function ownersInPlay(diff: Diff, policy: Policy): string[] {
  const paths = changedPaths(diff);
  const groups = (["self", "review"] as const).flatMap((floor) => {
    const lanes = pathLanes(paths, policy, floor);
    return ownerGroups(lanes, policy, needsOf(lanes, policy.gate, floor).code_owners);
  });
  return sortedSet(groups.flatMap(({ owners }) => owners));
}

export function teamsInPlay(diff: Diff, policy: Policy): string[] {
  return ownersInPlay(diff, policy).filter(isTeam);
}

export function isTeam(owner: string): boolean {
  return owner.includes("/");
}

export function handleOf(login: string): string {
  return `@${login.toLowerCase()}`;
}

export function isOneOf(
  { person, teams }: Pick<Approval, "person" | "teams">,
  owners: readonly string[],
): boolean {
  return (
    owners.includes(handleOf(person.login)) ||
    teams.some((team) => owners.includes(team.toLowerCase()))
  );
}
