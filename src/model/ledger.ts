import { z } from "zod";
import { digestOf } from "./digest.js";

/** One link of a repository's chain. Its input, policy and actions are kept apart, by digest. */
export const ledgerEntrySchema = z.strictObject({
  version: z.literal(1),
  repository_id: z.number(),
  /** Counts from 1 in each repository, with no gaps. */
  sequence: z.number(),
  at: z.string(),
  kind: z.string(),
  actor: z.string(),
  subject: z.string(),
  input_digest: z.string(),
  policy_digest: z.string().nullable(),
  verifier_version: z.string(),
  verdict: z.string().nullable(),
  reason_codes: z.array(z.string()),
  missing_fields: z.array(z.string()),
  actions_digest: z.string(),
  previous_hash: z.string().nullable(),
  hash: z.string(),
});

export type LedgerEntry = z.infer<typeof ledgerEntrySchema>;

export type LedgerHead = Pick<LedgerEntry, "sequence" | "hash">;

/** What the digests of an entry stand for. Each is a JSON value. */
export interface Grounds {
  input: unknown;
  /** Null where no policy took part. */
  policy: unknown;
  actions: unknown;
}

export interface NewEntry extends Grounds {
  repository_id: number;
  at: string;
  /** Such as "decision", "command", "override", "dispatch" or "manifest". */
  kind: string;
  actor: string;
  /** Such as "pull:12". */
  subject: string;
  verifier_version: string;
  verdict: string | null;
  reason_codes: readonly string[];
  missing_fields: readonly string[];
}

/** The SHA-256 of the canonical JSON of every field but the hash itself. */
export function entryHash(entry: Omit<LedgerEntry, "hash">): string {
  return digestOf({ ...entry, hash: undefined });
}
