export type BoardTables = Record<never, never>;
