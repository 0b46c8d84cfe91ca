import { forbidden, isGranted, reading, writing } from "../access.js";
import type { Hub } from "../hub.js";
import { ORGANIZATION_OWNER } from "../seed.js";
import type { Account, Actor } from "../state.js";
import type { Project } from "./project.js";

/** Someone acting outside any repository. */
export interface Caller {
  hub: Hub;
  actor: Actor;
}

const PERMISSION = "organization_projects";

/** No permission of an App covers a person's boards. */
function mayWriteFor({ hub, actor }: Caller, owner: Account): boolean {
  if (owner.type !== "Organization") {
    return actor.account === owner;
  }
  return actor.grant ? isGranted(actor, writing(PERMISSION)) : hub.state.members.has(actor.account);
}

export function mayRead(caller: Caller, project: Project): boolean {
  if (caller.actor.grant) {
    return project.owner.type === "Organization" && isGranted(caller.actor, reading(PERMISSION));
  }
  return project.public || mayWriteFor(caller, project.owner);
}

export function mayUpdate(caller: Caller, project: Project): boolean {
  return mayWriteFor(caller, project.owner);
}

/** An App is refused an organisation's list outright, where a person's list is only empty. */
export function permitListing({ actor }: Caller, owner: Account): void {
  if (actor.grant && owner.type === "Organization" && !isGranted(actor, reading(PERMISSION))) {
    throw forbidden(actor);
  }
}

export function permitWriting(caller: Caller, owner: Account): void {
  const { actor } = caller;
  if (!mayWriteFor(caller, owner)) {
    throw forbidden(actor, `${actor.account.login} may not change ${owner.login}'s projects.`);
  }
}

/** Deleting a board, and choosing who sees it. */
export function permitAdministering({ actor }: Caller, project: Project): void {
  const { account } = actor;
  if (!actor.grant && account !== project.creator && account.login !== ORGANIZATION_OWNER) {
    throw forbidden(actor, `${account.login} is not an admin of this project.`);
  }
}
