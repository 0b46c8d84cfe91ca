export type WeeklyTables = Record<never, never>;
