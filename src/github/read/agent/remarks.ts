import { z } from "zod";
import type { Remark } from "../../../model/agent/remark.js";
import { ACTOR, actorSchema } from "../../accounts.js";
import { timeSchema } from "../../time.js";

const POST = `fullDatabaseId body createdAt lastEditedAt author { ${ACTOR} }`;

/** Whoever saved a short text last has read all of it, so the last editor is enough. */
export const REMARK = `${POST} editor { ${ACTOR} }`;

export const remarkNodeSchema = z.object({
  fullDatabaseId: z.coerce.number(),
  body: z.string(),
  createdAt: timeSchema,
  lastEditedAt: z.string().nullable(),
  author: actorSchema,
  editor: actorSchema,
});

export function toRemark(node: z.infer<typeof remarkNodeSchema>): Remark {
  return {
    id: node.fullDatabaseId,
    author: node.author,
    editors: node.lastEditedAt === null ? [] : [node.editor],
    body: node.body,
    created_at: node.createdAt,
  };
}
