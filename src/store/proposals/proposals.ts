import { sql } from "kysely";
import { frontierUnitSchema } from "../../model/frontier.js";
import {
  type Proposal,
  type ProposalState,
  proposalSchema,
} from "../../model/proposals/proposal.js";
import { followUnit } from "../../rules/proposals/standing.js";
import type { Db } from "../tables.js";
import { json, storableText } from "../values.js";

const closingSchema = frontierUnitSchema.pick({ state: true, closed_at: true }).nullable();

/** Oldest first, each as it stands now. `state` is the stored one, before any unit is followed. */
export async function listProposals(
  db: Db,
  repositoryId: number,
  now: string,
  state?: ProposalState,
): Promise<Proposal[]> {
  const all = db
    .selectFrom("proposals")
    .leftJoin("units", (join) =>
      join
        .onRef("units.repository_id", "=", "proposals.repository_id")
        .onRef("units.number", "=", "proposals.unit"),
    )
    .select(["proposal", "units.unit"])
    .where("proposals.repository_id", "=", repositoryId)
    .orderBy("sequence");
  const rows = await (state ? all.where("proposals.state", "=", state) : all).execute();
  return rows.map(({ proposal, unit }) =>
    followUnit(proposalSchema.parse(proposal), closingSchema.parse(unit), now),
  );
}

export async function keepProposals(
  db: Db,
  repository_id: number,
  proposals: readonly Proposal[],
): Promise<void> {
  if (proposals.length === 0) {
    return;
  }
  const rows = proposals.map((proposal) => ({
    repository_id,
    id: proposal.id,
    key: storableText(proposal.key),
    state: proposal.state,
    unit: proposal.unit?.number ?? null,
    proposal: json(proposal),
  }));
  await db
    .insertInto("proposals")
    .values(rows)
    .onConflict((clash) =>
      clash.columns(["repository_id", "id"]).doUpdateSet((row) => ({
        state: row.ref("excluded.state"),
        unit: row.ref("excluded.unit"),
        proposal: row.ref("excluded.proposal"),
      })),
    )
    .execute();
}

export async function forgetProposals(
  db: Db,
  repositoryId: number,
  proposals: readonly Proposal[],
): Promise<void> {
  if (proposals.length === 0) {
    return;
  }
  const ids = proposals.map(({ id }) => id);
  await db
    .deleteFrom("proposals")
    .where("repository_id", "=", repositoryId)
    .where("id", "in", ids)
    .execute();
}

/** Whether there is anything to show people: tier 0 is for the ledger alone. */
export async function hasProposals(db: Db, repositoryId: number): Promise<boolean> {
  const any = await db
    .selectFrom("proposals")
    .select("id")
    .where("repository_id", "=", repositoryId)
    .where("state", "not in", ["logged", "withdrawn"])
    .limit(1)
    .executeTakeFirst();
  return any !== undefined;
}

/** Those of `keys` that another repository of the installation has an open proposal for. */
export async function keysOpenElsewhere(
  db: Db,
  { id, installation_id }: { id: number; installation_id: number },
  keys: readonly string[],
): Promise<string[]> {
  const { rows } = await sql<{ key: string }>`
    select distinct key from proposals
    join repositories on repositories.id = proposals.repository_id
    left join units on units.repository_id = proposals.repository_id and number = proposals.unit
    where installation_id = ${installation_id} and repositories.id <> ${id} and not removed
      and key = any(${keys}::text[])
      and proposals.state in ('offered', 'accepted', 'filed')
      and coalesce(units.state, '') not in ('done', 'archived')
    order by key`.execute(db);
  return rows.map(({ key }) => key);
}
