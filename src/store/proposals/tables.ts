export type ProposalTables = Record<never, never>;
