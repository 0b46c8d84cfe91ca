import { readRole } from "../../github/read/people.js";
import { hasRole, type Person, type Role, roleSchema } from "../../model/person.js";
import type { Reach } from "../../model/viewer.js";
import { findFact } from "../../store/gate/cached-facts.js";
import type { StoredRepository } from "../../store/gate/repositories.js";
import type { Db } from "../../store/tables.js";
import { findVisibleRepository, visibleRepositories } from "../../store/tokens/visible.js";
import { ACCESS_FACTS } from "../access.js";
import { cached, openScope } from "../scope.js";
import type { Services } from "../services.js";

/** A little under five minutes, which leaves time for the answer to arrive. */
const MAX_AGE_MS = 290_000;
const ASKED_AT_ONCE = 8;

export interface Interest {
  /** `owner/name`, when a request is about one repository. GitHub is then asked of no other. */
  about: string | null;
}

/** What a person may do, among these repositories, as GitHub told the App in the last minutes. */
export async function reachOf(
  services: Services,
  person: Person,
  { about, ...among }: Interest & Pick<Reach, "repository_ids">,
): Promise<{ repository_ids: number[]; operable_ids: number[] }> {
  const candidates =
    about === null
      ? await visibleRepositories(services.db, among)
      : [await findVisibleRepository(services.db, among, about)];
  const waiting = candidates.flatMap((each) => (each === null || each.removed ? [] : [each]));

  const roles = new Map<number, Role>();
  async function askInTurn(): Promise<void> {
    for (let next = waiting.shift(); next !== undefined; next = waiting.shift()) {
      roles.set(next.id, await roleIn(services, next, person));
    }
  }
  await Promise.all(Array.from({ length: ASKED_AT_ONCE }, askInTurn));

  function idsWith(needed: Role): number[] {
    return [...roles].filter(([, role]) => hasRole(role, needed)).map(([id]) => id);
  }
  return { repository_ids: idsWith("read"), operable_ids: idsWith("write") };
}

/** As `reachOf` has just found, so ask only about a repository that is in this request's reach. */
export async function isMaintainer(db: Db, person: Person, repositoryId: number): Promise<boolean> {
  const kept = await findFact(db, repositoryId, roleKey(person));
  return hasRole(roleSchema.safeParse(kept?.value).data ?? "none", "maintain");
}

function roleKey({ id, login }: Person): string {
  return `${ACCESS_FACTS}viewer:${id}:${login}`;
}

/** Fails closed: an error would tell a stranger that the repository exists. */
async function roleIn(
  services: Services,
  repository: StoredRepository,
  person: Person,
): Promise<Role> {
  const key = roleKey(person);
  try {
    const scope = await openScope(services, repository);
    return await cached(scope, { key, schema: roleSchema, maxAgeMs: MAX_AGE_MS }, () =>
      readRole(scope.api, person),
    );
  } catch (error) {
    services.log.warn(
      { err: error, repository: repository.full_name },
      "GitHub did not say whether a viewer has access, so the repository is hidden from them",
    );
    return "none";
  }
}
