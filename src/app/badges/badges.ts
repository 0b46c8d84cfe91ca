import { randomBytes } from "node:crypto";
import { sha256 } from "../../model/digest.js";
import type { Status } from "../../model/status.js";
import { lastValidConfig, type StoredRepository } from "../../store/gate/repositories.js";
import type { Db } from "../../store/tables.js";
import { findBadgeKey, setBadgeKey } from "../../store/tokens/badge-keys.js";
import { openFrontier } from "../views/frontier.js";

export interface Badge {
  /** Null for the whole repository's. */
  project_id: string | null;
  /** On this server, with the repository's key if it needs one and has one. */
  path: string;
}

export interface Badges {
  /** Whether the paths work for someone who is not signed in. */
  open: boolean;
  badges: Badge[];
}

/** The App hears of no change to a repository that it was taken off, which may be private by now. */
export function isPublic(repository: StoredRepository): boolean {
  return !repository.private && !repository.removed;
}

export async function listBadges(db: Db, repository: StoredRepository): Promise<Badges> {
  const key = isPublic(repository) ? null : await findBadgeKey(db, repository.id);
  const projects = (await lastValidConfig(db, repository.id))?.projects ?? [];
  const badges = [null, ...projects.map(({ project_id }) => project_id)].map((project_id) => {
    const project = project_id === null ? "" : `/${encodeURIComponent(project_id)}`;
    const query = key === null ? "" : `?key=${key}`;
    return { project_id, path: `/badges/${repository.full_name}${project}.svg${query}` };
  });
  return { open: isPublic(repository) || key !== null, badges };
}

/** Either way, the key before it stops working. */
export function changeBadgeKey(db: Db, repositoryId: number, to: "new" | "none"): Promise<void> {
  return setBadgeKey(db, repositoryId, to === "new" ? randomBytes(16).toString("hex") : null);
}

export async function isBadgeKey(db: Db, repositoryId: number, given: string): Promise<boolean> {
  const key = await findBadgeKey(db, repositoryId);
  return key !== null && sha256(key) === sha256(given);
}

/** `inactive` when nothing there is checked. Null when there is no such project. */
export async function badgeStatus(
  db: Db,
  repository: StoredRepository,
  projectId: string | null,
  now: string,
): Promise<Status | "inactive" | null> {
  const frontier = await openFrontier(db, repository, now);
  if (projectId === null) {
    return frontier?.projects.length ? frontier.status : "inactive";
  }
  if (frontier?.resting.some(({ project_id }) => project_id === projectId)) {
    return "inactive";
  }
  const project = frontier?.projects.find(({ project_id }) => project_id === projectId);
  return project?.derived_status ?? null;
}
