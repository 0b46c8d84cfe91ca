import type { Person } from "../../model/person.js";
import type { Db } from "../tables.js";

interface Session {
  secret_hash: string;
  person: Person;
  expires_at: string;
}

/** Also drops those that have expired. */
export async function keepSession(db: Db, session: Session, now: string): Promise<void> {
  const { person, ...rest } = session;
  await db.deleteFrom("sessions").where("expires_at", "<=", now).execute();
  await db
    .insertInto("sessions")
    .values({ ...rest, person_id: person.id, login: person.login })
    .execute();
}

export async function findSession(db: Db, secretHash: string, now: string): Promise<Person | null> {
  const row = await db
    .selectFrom("sessions")
    .select(["person_id", "login"])
    .where("secret_hash", "=", secretHash)
    .where("expires_at", ">", now)
    .executeTakeFirst();
  return row ? { id: row.person_id, login: row.login, is_bot: false } : null;
}

export async function deleteSession(db: Db, secretHash: string): Promise<void> {
  await db.deleteFrom("sessions").where("secret_hash", "=", secretHash).execute();
}
