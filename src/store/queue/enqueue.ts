import { randomUUID } from "node:crypto";
import { sql } from "kysely";
import { type Subject, subjectKey } from "../../model/subject.js";
import type { Db } from "../tables.js";
import { storableText } from "../values.js";
import { addTurns } from "./turns.js";

/** A merge waits on these. */
const URGENT_KINDS: ReadonlySet<Subject["kind"]> = new Set(["pull", "group", "run", "brake"]);

/**
 * Asks for each subject to be reconciled. One that waits already is left as it is, one that is
 * running runs once more, and one that failed is tried at once. In a transaction, pass all
 * subjects in one call: it locks them in one order, so it cannot deadlock with another.
 */
export async function enqueue(db: Db, subjects: readonly Subject[]): Promise<void> {
  const byKey = new Map(subjects.map((subject) => [storableText(subjectKey(subject)), subject]));
  if (byKey.size === 0) {
    return;
  }
  const distinct = [...byKey.values()];
  const ticket = randomUUID();
  await sql`
    with noted as (
      insert into jobs (key, subject, installation_id, urgent, state, ticket)
      select *, 'waiting', ${ticket}::uuid from unnest(
        ${[...byKey.keys()]}::text[],
        ${distinct.map((subject) => JSON.stringify(subject))}::json[],
        ${distinct.map((subject) => subject.installation_id)}::bigint[],
        ${distinct.map((subject) => URGENT_KINDS.has(subject.kind))}::boolean[]
      ) as wanted (key, subject, installation_id, urgent)
      order by key
      on conflict (key) do update set
        subject = excluded.subject,
        installation_id = excluded.installation_id,
        again = jobs.state = 'running',
        state = case jobs.state when 'running' then 'running' else 'waiting' end,
        ticket = case when jobs.state in ('waiting', 'running') then jobs.ticket else excluded.ticket end,
        attempts = case jobs.state when 'parked' then 0 else jobs.attempts end
      returning key, ticket, installation_id, urgent
    ),
    due as (select * from noted where ticket = ${ticket}::uuid),
    ${addTurns(0)}`.execute(db);
}
