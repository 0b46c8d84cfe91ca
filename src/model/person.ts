import { z } from "zod";

/** A GitHub account. A bot's login always ends in `[bot]`, whichever API reported it. */
export const personSchema = z.object({
  id: z.number(),
  login: z.string(),
  is_bot: z.boolean(),
});
export type Person = z.infer<typeof personSchema>;

/** Repository roles, weakest first. */
export const ROLES = ["none", "read", "triage", "write", "maintain", "admin"] as const;
export const roleSchema = z.enum(ROLES);
export type Role = z.infer<typeof roleSchema>;

export function hasRole(role: Role, needed: Role): boolean {
  return ROLES.indexOf(role) >= ROLES.indexOf(needed);
}
