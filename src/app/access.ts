import { z } from "zod";
import { hasSoleWriter, isTeamMember, readRole, readSmallTeam } from "../github/read/people.js";
import { MINUTE_MS } from "../model/config/duration.js";
import { hasRole, type Person, type Role, roleSchema } from "../model/person.js";
import { cached, type Scope } from "./scope.js";

/** The prefix of every cached fact about who may do what. */
export const ACCESS_FACTS = "access:";

/** No webhook tells of every way to lose access, so this bounds how long it can go unnoticed. */
const MAX_AGE_MS = 5 * MINUTE_MS;

/** `fresh` is for the moment that someone uses their access. */
export type Freshness = "fresh" | "recent";

function maxAgeOf(freshness: Freshness): number {
  return freshness === "fresh" ? 0 : MAX_AGE_MS;
}

export function roleOf(scope: Scope, person: Person, freshness: Freshness): Promise<Role> {
  const key = `${ACCESS_FACTS}role:${person.id}`;
  return cached(scope, { key, schema: roleSchema, maxAgeMs: maxAgeOf(freshness) }, () =>
    readRole(scope.api, person),
  );
}

export async function canWrite(
  scope: Scope,
  person: Person | null,
  freshness: Freshness = "recent",
): Promise<boolean> {
  return person?.is_bot === false && hasRole(await roleOf(scope, person, freshness), "write");
}

/** For someone who is only named, as in CODEOWNERS. */
export function isWriter(scope: Scope, login: string): Promise<boolean> {
  const key = `${ACCESS_FACTS}writer:${login}`;
  return cached(scope, { key, schema: z.boolean(), maxAgeMs: MAX_AGE_MS }, async () =>
    hasRole(await readRole(scope.api, { login }), "write"),
  );
}

export function smallTeamMembers(scope: Scope, team: string): Promise<string[] | null> {
  const key = `${ACCESS_FACTS}members:${team}`;
  const schema = z.array(z.string()).nullable();
  return cached(scope, { key, schema, maxAgeMs: MAX_AGE_MS }, () => readSmallTeam(scope.api, team));
}

export function isSoleWriter(scope: Scope, freshness: Freshness): Promise<boolean> {
  const key = `${ACCESS_FACTS}sole-writer`;
  return cached(scope, { key, schema: z.boolean(), maxAgeMs: maxAgeOf(freshness) }, () =>
    hasSoleWriter(scope.api),
  );
}

export async function teamsOf(
  scope: Scope,
  person: Person,
  teams: readonly string[],
): Promise<string[]> {
  const joined: string[] = [];
  for (const team of teams) {
    const key = `${ACCESS_FACTS}team:${team}:${person.id}`;
    const isMember = await cached(scope, { key, schema: z.boolean(), maxAgeMs: MAX_AGE_MS }, () =>
      isTeamMember(scope.api, team, person.login),
    );
    if (isMember) {
      joined.push(team);
    }
  }
  return joined;
}
