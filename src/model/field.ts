import { z } from "zod";

export const NEEDS_INFO_LABEL = "needs-info";

/** Something that a record lacks. Its texts are plain and may quote users: escape them to show. */
export const gapSchema = z.object({
  field: z.string(),
  question: z.string(),
  /** What to add to the description, where adding something closes the gap. */
  add: z.string().nullable().default(null),
});
export type Gap = z.infer<typeof gapSchema>;

export interface Field<Key extends string = string> {
  key: Key;
  /** As people see and type it. */
  name: string;
  aliases?: readonly string[];
  required: boolean;
  /** `line` and `choice` hold one line, `list` and `globs` one item a line, `text` anything. */
  kind: "line" | "text" | "choice" | "list" | "globs";
  /** For a choice: each value, with its other spellings. */
  choices?: Readonly<Record<string, readonly string[]>>;
  /** "None" answers it, as it does "Blockers". */
  allowsNone?: boolean;
  /** Asked when the field is absent or a placeholder, and shown in the issue form. */
  question: string;
  /** The shape of an answer. Copied as it is, it counts as a placeholder. */
  hint: string;
}

/** The fields of one kind of record: a unit, a debug packet, an attestation, a decision. */
export type Contract<Key extends string = string> = readonly Field<Key>[];

/** What was typed for each field, once for each time that the field appears. */
export type FieldEntries<Key extends string = string> = Partial<Record<Key, string[]>>;

/** The fields that have a usable answer. */
export type FieldValues<Key extends string = string> = Partial<Record<Key, string>>;

export const labelActionSchema = z.object({
  type: z.enum(["add_label", "remove_label"]),
  label: z.string(),
});
export type LabelAction = z.infer<typeof labelActionSchema>;
