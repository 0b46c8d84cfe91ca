import { sql } from "kysely";
import { type Attestation, attestationSchema } from "../../model/attestation.js";
import { inThread, type ThreadId } from "../gate/threads.js";
import type { Db } from "../tables.js";
import { json } from "../values.js";

/** `head` is the pull request's commit that it vouches for, or null for the default branch. */
export async function keepAttestation(
  db: Db,
  thread: ThreadId,
  head: string | null,
  attestation: Attestation,
): Promise<void> {
  await db
    .insertInto("attestations")
    .values({
      ...thread,
      head,
      endpoint_id: attestation.endpoint_id,
      attestation: json(attestation),
    })
    .execute();
}

/** The newest for each endpoint on the default branch. One about a head counts once that head is merged. */
export async function latestAttestations(db: Db, repositoryId: number): Promise<Attestation[]> {
  const rows = await db
    .selectFrom("attestations")
    .distinctOn("endpoint_id")
    .select("attestation")
    .where("repository_id", "=", repositoryId)
    .where("endpoint_id", "is not", null)
    .where(
      sql<boolean>`(head is null or exists (
        select from pulls
        where pulls.repository_id = attestations.repository_id and pulls.number = attestations.number
          and pulls.head = attestations.head and pulls.state = 'merged'
      ))`,
    )
    .orderBy("endpoint_id")
    .orderBy("id", "desc")
    .execute();
  return rows.map((row) => attestationSchema.parse(row.attestation));
}

export interface ThreadAttestation extends Attestation {
  id: number;
  head: string | null;
}

/** Oldest first. */
export async function attestationsOn(db: Db, thread: ThreadId): Promise<ThreadAttestation[]> {
  const rows = await db
    .selectFrom("attestations")
    .select(["id", "head", "attestation"])
    .where(inThread(thread))
    .orderBy("id")
    .execute();
  return rows.map(({ attestation, ...row }) => ({
    ...row,
    ...attestationSchema.parse(attestation),
  }));
}
