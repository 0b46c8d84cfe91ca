import { z } from "zod";

export const BACKUP_FORMAT = "proofgate-backup";
export const BACKUP_VERSION = 1;

export const backupHeaderSchema = z.object({
  format: z.literal(BACKUP_FORMAT),
  version: z.number(),
  /** The last migration that the store had been through. */
  migration: z.string(),
  taken_at: z.string(),
});
export type BackupHeader = z.infer<typeof backupHeaderSchema>;

/** A row of the table last named, each value in PostgreSQL's own text form. */
const rowSchema = z.array(z.string().nullable());
export type BackupRow = z.infer<typeof rowSchema>;

export const backupContentSchema = z.union([
  rowSchema,
  z.strictObject({ table: z.string(), columns: z.array(z.string()) }),
  z.strictObject({ sequence: z.string(), value: z.string() }),
]);
export type BackupContent = z.infer<typeof backupContentSchema>;

/** The last line: the SHA-256 of all the lines before it. */
export const backupEndSchema = z.strictObject({ sha256: z.string() });

export interface BackupSummary extends Pick<BackupHeader, "migration" | "taken_at"> {
  tables: number;
  rows: number;
}
