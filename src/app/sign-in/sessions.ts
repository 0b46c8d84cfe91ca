import { randomBytes } from "node:crypto";
import { sha256 } from "../../model/digest.js";
import type { Person } from "../../model/person.js";
import { timeAfter } from "../../model/time.js";
import type { Viewer } from "../../model/viewer.js";
import { deleteSession, findSession, keepSession } from "../../store/sessions/sessions.js";
import { renameMaker } from "../../store/tokens/tokens.js";
import type { Services } from "../services.js";
import { type Interest, reachOf } from "./reach.js";

export const SESSION_SECONDS = 7 * 86_400;

/** Gives the session's secret, of which only a hash is kept. */
export async function startSession({ db, github }: Services, person: Person): Promise<string> {
  const secret = randomBytes(32).toString("hex");
  const now = github.clock.now();
  const expires_at = timeAfter(now, SESSION_SECONDS * 1000);
  await keepSession(db, { secret_hash: sha256(secret), person, expires_at }, now);
  await renameMaker(db, person);
  return secret;
}

/** Null for a session that is unknown, ended or expired. */
export async function viewerOfSession(
  services: Services,
  secret: string,
  { about }: Interest,
): Promise<Viewer | null> {
  const person = await findSession(services.db, sha256(secret), services.github.clock.now());
  if (person === null) {
    return null;
  }
  const reach = await reachOf(services, person, { about, repository_ids: null });
  const role = reach.operable_ids.length > 0 ? "operate" : "read";
  return { kind: "person", name: person.login, role, person, ...reach };
}

export function endSession({ db }: Services, secret: string): Promise<void> {
  return deleteSession(db, sha256(secret));
}
