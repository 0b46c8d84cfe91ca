import { z } from "zod";
import { ledgerEntrySchema } from "./ledger.js";

export const EXPORT_FORMAT = "proofgate-ledger";
export const EXPORT_VERSION = 1;

export const GROUNDS = ["input", "policy", "actions"] as const;
export type Ground = (typeof GROUNDS)[number];

/** The first line. It says where each chain ends, so that a file that was cut off shows. */
export const exportHeaderSchema = z.strictObject({
  format: z.literal(EXPORT_FORMAT),
  version: z.literal(EXPORT_VERSION),
  repositories: z.array(
    z.strictObject({
      id: z.number(),
      full_name: z.string(),
      head: z.strictObject({ sequence: z.number(), hash: z.string() }).nullable(),
    }),
  ),
});
export type ExportHeader = z.infer<typeof exportHeaderSchema>;

/** Every other line: an entry, with those of its documents that no line before it has. */
export const exportedEntrySchema = ledgerEntrySchema.extend({
  input: z.unknown().optional(),
  policy: z.unknown().optional(),
  actions: z.unknown().optional(),
  /** The documents here that later lines need. A reader can forget the others at once. */
  shared: z.array(z.enum(GROUNDS)).optional(),
});
export type ExportedEntry = z.infer<typeof exportedEntrySchema>;

export type Problem =
  | "edited"
  | "document_edited"
  | "document_missing"
  | "removed"
  | "reordered"
  | "duplicated"
  | "rewritten"
  | "cut_off"
  | "unreadable"
  | "head_not_found"
  | "decision_differs"
  | "verifier_changed";

export interface Finding {
  problem: Problem;
  message: string;
}

/** Each of the three that say where is null when the file does not tell. */
export interface Mismatch extends Finding {
  repository: string | null;
  sequence: number | null;
  line: number | null;
}
