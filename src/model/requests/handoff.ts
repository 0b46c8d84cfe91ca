import { z } from "zod";
import { visibleText } from "./operation.js";

export const HANDOFF_LIMITS = { characters: 2_000, shown: 3, inDay: 50 } as const;

export const handoffTextSchema = visibleText(HANDOFF_LIMITS.characters)
  .min(1, "may not be empty")
  .describe("What is done, what was tried, and what comes next");

/** What someone who stops work on a unit leaves for whoever goes on. */
export const handoffNoteSchema = z.object({ author: z.string(), text: z.string(), at: z.string() });
export type HandoffNote = z.infer<typeof handoffNoteSchema>;
