export type TokenTables = Record<never, never>;
