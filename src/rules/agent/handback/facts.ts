import { z } from "zod";
import { handbackSchema } from "../../../model/agent/handback.js";
import { agentResultSchema } from "../../../model/agent/result.js";
import { unitSchema } from "../../../model/unit.js";

/** One path that a change writes or removes, as the App found it. A rename is one of each. */
const editFactsSchema = z.object({
  path: z.string(),
  /** In the commit that the agent started from, and after its change. Null where there is no file. */
  old_mode: z.string().nullable(),
  new_mode: z.string().nullable(),
  bytes: z.number(),
  link_target: z.string().nullable(),
  /** It is named twice, or would take the place of a folder or lie under a file. */
  collides: z.boolean(),
  /** In its added lines. Line 0 is its name. */
  secrets: z.array(z.object({ line: z.number(), rule: z.string() })),
});
export type EditFacts = z.infer<typeof editFactsSchema>;

export const handbackFactsSchema = z.object({
  unit: unitSchema.pick({ number: true, scope: true }),
  /** `gate.forbidden` and `secrets.allow`. */
  forbidden: z.array(z.string()),
  secrets_allow: z.array(z.string()),
  ending: handbackSchema.shape.ending,
  problem: z.string().nullable(),
  /** Null when the result is missing or garbled, and then `result_problems` says how. */
  claim: agentResultSchema
    .pick({ status: true, blocker_code: true })
    .extend({ asks: z.boolean() })
    .nullable(),
  result_problems: z.array(z.string()),
  /** Why the Action itself held the change back. */
  withheld: handbackSchema.shape.change.shape.refusal,
  /** Null when the files of the starting commit can't all be listed. */
  edits: z.array(editFactsSchema).nullable(),
  /** It replaces the branch's work, which conflicts with the default branch. */
  redoing: z.boolean(),
  /** Earlier attempts left work on the branch, and no pull request holds it yet. */
  unproposed_work: z.boolean(),
});
export type HandbackFacts = z.infer<typeof handbackFactsSchema>;
