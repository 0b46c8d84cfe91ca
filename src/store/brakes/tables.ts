export type BrakeTables = Record<never, never>;
