import { canonicalJson, sha256 } from "../model/digest.js";
import {
  entryHash,
  type Grounds,
  type LedgerEntry,
  type LedgerHead,
  ledgerEntrySchema,
  type NewEntry,
} from "../model/ledger.js";
import { lockUntilCommit } from "./locks.js";
import type { Db, Tables } from "./tables.js";
import { inTransaction } from "./transaction.js";
import { storableText } from "./values.js";

const RECENT_ENTRIES = 5_000;

type Document = Tables["ledger_documents"];

/** Adds an entry to its repository's chain, in the caller's transaction if there is one. */
export function appendEntry(db: Db, fresh: NewEntry): Promise<LedgerEntry> {
  const input = documentOf(fresh.input);
  const policy = fresh.policy === null ? null : documentOf(fresh.policy);
  const actions = documentOf(fresh.actions);

  return inTransaction(db, async (tx) => {
    await lockChain(tx, fresh.repository_id);
    const head = await ledgerHead(tx, fresh.repository_id);
    const unsealed: Omit<LedgerEntry, "hash"> = {
      version: 1,
      repository_id: fresh.repository_id,
      sequence: (head?.sequence ?? 0) + 1,
      at: fresh.at,
      kind: fresh.kind,
      actor: fresh.actor,
      subject: fresh.subject,
      input_digest: input.digest,
      policy_digest: policy?.digest ?? null,
      verifier_version: fresh.verifier_version,
      verdict: fresh.verdict,
      reason_codes: [...fresh.reason_codes],
      missing_fields: [...fresh.missing_fields],
      actions_digest: actions.digest,
      previous_hash: head?.hash ?? null,
    };
    const entry = { ...unsealed, hash: entryHash(unsealed) };
    await keepDocuments(tx, policy ? [input, policy, actions] : [input, actions]);
    await keepEntry(tx, entry);
    return entry;
  });
}

/**
 * Until the commit, no other process adds to the chain. A decision that must not race takes this
 * same lock before it reads its facts: with a second one, two transactions could deadlock.
 */
export function lockChain(tx: Db, repositoryId: number): Promise<void> {
  return lockUntilCommit(tx, `ledger:${repositoryId}`);
}

/** The newest link of a repository's chain, or null while it has none. */
export async function ledgerHead(db: Db, repositoryId: number): Promise<LedgerHead | null> {
  const head = await db
    .selectFrom("ledger_entries")
    .select(["sequence", "hash"])
    .where("repository_id", "=", repositoryId)
    .orderBy("sequence", "desc")
    .limit(1)
    .executeTakeFirst();
  return head ?? null;
}

export interface EntryFilter {
  subject?: string;
  kind?: string;
  /** Only entries with a lower sequence number. */
  before?: number;
  limit: number;
}

/** Newest first. */
export async function findEntries(
  db: Db,
  repositoryId: number,
  { subject, kind, before, limit }: EntryFilter,
): Promise<LedgerEntry[]> {
  let query = db
    .selectFrom("ledger_entries")
    .select("body")
    .where("repository_id", "=", repositoryId)
    .orderBy("sequence", "desc")
    .limit(limit);
  if (subject !== undefined) {
    query = query.where("subject", "=", storableText(subject));
  }
  if (kind !== undefined) {
    query = query.where("kind", "=", storableText(kind));
  }
  if (before !== undefined) {
    query = query.where("sequence", "<", before);
  }
  return (await query.execute()).map((row) => parseEntry(row.body));
}

/** The last decision on each of the pull requests judged most recently, newest first. */
export async function latestDecisions(
  db: Db,
  repositoryId: number,
  except: string,
  limit: number,
): Promise<LedgerEntry[]> {
  const recent = db
    .selectFrom("ledger_entries")
    .selectAll()
    .where("repository_id", "=", repositoryId)
    .orderBy("sequence", "desc")
    .limit(RECENT_ENTRIES);
  const lastOfEach = db
    .selectFrom(recent.as("recent"))
    .distinctOn("subject")
    .select(["sequence", "body"])
    .where("kind", "=", "decision")
    .where("subject", "<>", except)
    .orderBy("subject")
    .orderBy("sequence", "desc");
  const rows = await db
    .selectFrom(lastOfEach.as("last"))
    .select("body")
    .orderBy("sequence", "desc")
    .limit(limit)
    .execute();
  return rows.map((row) => parseEntry(row.body));
}

export async function groundsOf(db: Db, entry: LedgerEntry): Promise<Grounds> {
  return {
    input: await readDocument(db, entry.input_digest),
    policy: entry.policy_digest === null ? null : await readDocument(db, entry.policy_digest),
    actions: await readDocument(db, entry.actions_digest),
  };
}

function parseEntry(body: string): LedgerEntry {
  return ledgerEntrySchema.parse(JSON.parse(body));
}

function documentOf(value: unknown): Document {
  const body = canonicalJson(value);
  return { digest: sha256(body), body };
}

async function readDocument(db: Db, digest: string): Promise<unknown> {
  const { body } = await db
    .selectFrom("ledger_documents")
    .select("body")
    .where("digest", "=", digest)
    .executeTakeFirstOrThrow();
  return JSON.parse(body);
}

async function keepDocuments(tx: Db, documents: Document[]): Promise<void> {
  // Repositories share documents. One order keeps their appends from deadlocking.
  const ordered = documents.toSorted((a, b) => a.digest.localeCompare(b.digest, "en"));
  await tx
    .insertInto("ledger_documents")
    .values(ordered)
    .onConflict((conflict) => conflict.doNothing())
    .execute();
}

async function keepEntry(tx: Db, entry: LedgerEntry): Promise<void> {
  await tx
    .insertInto("ledger_entries")
    .values({
      repository_id: entry.repository_id,
      sequence: entry.sequence,
      subject: storableText(entry.subject),
      kind: entry.kind,
      hash: entry.hash,
      body: canonicalJson(entry),
    })
    .execute();
}
