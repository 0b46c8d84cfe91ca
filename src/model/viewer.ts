import type { Role } from "./token.js";

/** Who is asking, and what they may see. Nothing past sign-in knows how they proved it. */
export interface Viewer {
  kind: "token";
  name: string;
  role: Role;
  /** Null for every repository. */
  repository_ids: readonly number[] | null;
}

export function hasRole(viewer: Viewer, needed: Role): boolean {
  return needed === "read" || viewer.role === "operate";
}
