import type { Generated } from "kysely";

export interface AttestationTables {
  attestations: {
    id: Generated<number>;
    repository_id: number;
    /** The issue or pull request that it was written on. */
    number: number;
    endpoint_id: string | null;
    /** Set when it is about a pull request's head, and not yet about the default branch. */
    head: string | null;
    attestation: unknown;
  };
  /** Runbooks that were reported to mislead, and have not changed since. */
  drifts: {
    repository_id: number;
    endpoint_id: string;
    runbook_digest: string;
    reported_by: string;
    reported_at: string;
    packet_number: number;
  };
}
