export type AttestationTables = Record<never, never>;
