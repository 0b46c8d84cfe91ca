export type NoteTables = Record<never, never>;
