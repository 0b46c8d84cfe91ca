import type { GateFacts } from "../../model/gate/facts.js";
import { handleOf, isTeam, ownersInPlay } from "../../rules/gate/approvals/owners.js";
import { isWriter, smallTeamMembers } from "../access.js";
import type { Candidate } from "../gate/candidate.js";
import type { Scope } from "../scope.js";

/** Who can approve in each owner's name, where that is few enough to leave a change stuck. */
export async function ownerPeople(
  scope: Scope,
  { diff, target }: Candidate,
): Promise<GateFacts["owner_people"]> {
  const found: GateFacts["owner_people"] = [];
  for (const owner of ownersInPlay(diff, target.policy)) {
    if (isTeam(owner)) {
      const members = await smallTeamMembers(scope, owner);
      found.push(...(members ? [{ owner, people: members.map(handleOf) }] : []));
    } else if (!(await isWriter(scope, owner.slice(1)))) {
      found.push({ owner, people: [] });
    }
  }
  return found;
}
