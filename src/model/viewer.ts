import type { Person } from "./person.js";
import type { Role } from "./token.js";

/** Which repositories someone may see and operate. Null is every one. */
export interface Reach {
  repository_ids: readonly number[] | null;
  operable_ids: readonly number[] | null;
}

/** Who is asking, and what they may see. Nothing past sign-in knows how they proved it. */
export interface Viewer extends Reach {
  kind: "person" | "token" | "admin";
  name: string;
  role: Role;
  /** Whose access on GitHub sets the reach. Null for a token of the server's own. */
  person: Person | null;
}

export function hasRole(viewer: Viewer, needed: Role): boolean {
  return viewer.role === needed || viewer.role === "operate";
}

export function mayOperate({ operable_ids }: Reach, repositoryId: number): boolean {
  return operable_ids === null || operable_ids.includes(repositoryId);
}

/** For the ledger. A token's name is its maker's choice, so it must not pass for a login. */
export function actorOf({ person, kind, name }: Viewer): string {
  return person?.login ?? (kind === "token" ? `token:${name}` : name);
}
