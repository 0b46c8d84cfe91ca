import { z } from "zod";
import { commandSchema } from "./command.js";
import { personSchema } from "./person.js";
import { originalPostSchema } from "./thread.js";

/** The change that was on the table when a command was written. */
export const bindingSchema = z.object({
  head: z.string(),
  merge_base: z.string().nullable(),
  /** This and `plans_digest` are null when what they were at that moment can't be proven. */
  base_ref: z.string().nullable(),
  plans_digest: z.string().nullable(),
});
export type Binding = z.infer<typeof bindingSchema>;

/** The position given to an approving review, which acts as an `/approve` that nobody typed. */
export const IMPLIED = -1;

/** A command and what came of it. It is written once, and outlasts its comment. */
export const commandRecordSchema = z.object({
  post: originalPostSchema.omit({ body: true }).extend({ author: personSchema }),
  /** Its place among the commands of its post. */
  position: z.number(),
  command: commandSchema,
  refused: z.boolean(),
  /** Markdown to answer with. */
  reply: z.string().nullable(),
  binding: bindingSchema.nullable(),
  /** On an issue, what the command spoke of: the plan's digest, or the pointer that it replaced. */
  about: z.string().nullable(),
});
export type CommandRecord = z.infer<typeof commandRecordSchema>;

export function commandKey({ post, position }: Pick<CommandRecord, "post" | "position">): string {
  return `${post.source}-${post.id}-${position}`;
}
