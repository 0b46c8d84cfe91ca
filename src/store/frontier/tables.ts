export type FrontierTables = Record<never, never>;
