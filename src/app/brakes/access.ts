import type { Switched, SwitchedAll } from "../../model/brakes/pause.js";
import { mayOperate, type Viewer } from "../../model/viewer.js";
import { findBreaker } from "../../store/brakes/breakers.js";
import { pausesOf } from "../../store/brakes/pauses.js";
import { lastValidConfig, type StoredRepository } from "../../store/gate/repositories.js";
import type { Db } from "../../store/tables.js";
import { visibleRepositories } from "../../store/tokens/visible.js";
import { isMaintainer } from "../sign-in/reach.js";
import { type Order, throwSwitch } from "./switch.js";

export const NEEDS_MAINTAIN = "Pausing and resuming need the role maintain on the repository.";

/** A person, and a token that one made, need the role that `/pause` needs. */
export async function mayBrake(db: Db, viewer: Viewer, repositoryId: number): Promise<boolean> {
  const { person } = viewer;
  return (
    mayOperate(viewer, repositoryId) &&
    (person === null || (await isMaintainer(db, person, repositoryId)))
  );
}

export async function usesAgents(db: Db, repositoryId: number): Promise<boolean> {
  return (
    (await findBreaker(db, repositoryId)) !== null ||
    Boolean((await lastValidConfig(db, repositoryId))?.agents) ||
    (await pausesOf(db, repositoryId)).some(({ covers }) => covers !== "everything")
  );
}

/**
 * Only whoever runs the server can stop all of it. For anyone else, everything is each repository
 * with agents that they could pause by itself. Null if there is none.
 */
export async function switchAll(db: Db, viewer: Viewer, order: Order): Promise<SwitchedAll | null> {
  if (viewer.operable_ids === null) {
    const switched = await throwSwitch(db, { repository: null, unit: null }, order);
    return { ...switched, repositories: null };
  }
  const repositories = await brakeableRepositories(db, viewer);
  if (repositories.length === 0) {
    return null;
  }
  const each: Switched[] = [];
  for (const repository of repositories) {
    each.push(await throwSwitch(db, { repository, unit: null }, order));
  }
  return {
    changed: each.some(({ changed }) => changed),
    cancelled_runs: each.flatMap(({ cancelled_runs }) => cancelled_runs),
    pauses: await pausesOf(db, null),
    repositories: repositories.map(({ full_name }) => full_name),
  };
}

async function brakeableRepositories(db: Db, viewer: Viewer): Promise<StoredRepository[]> {
  const found: StoredRepository[] = [];
  for (const repository of await visibleRepositories(db, viewer)) {
    if ((await mayBrake(db, viewer, repository.id)) && (await usesAgents(db, repository.id))) {
      found.push(repository);
    }
  }
  return found;
}
