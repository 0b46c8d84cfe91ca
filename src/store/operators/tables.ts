export type OperatorTables = Record<never, never>;
