import { z } from "zod";
import { createToken, namedTokens, revokeToken } from "../../app/tokens/manage.js";
import { ROLES } from "../../model/token.js";
import { type ApiRoute, route } from "./route.js";

const namedTokenSchema = z.object({
  name: z.string(),
  role: z.enum(ROLES),
  repositories: z.array(z.string()).nullable().describe("Null for all that its maker may see"),
  created_at: z.string(),
  last_used_at: z.string().nullable(),
});

export const tokenRoutes: ApiRoute[] = [
  route({
    id: "listTokens",
    summary: "The tokens that the caller made, and those that they made in turn",
    method: "get",
    path: "/tokens",
    input: {},
    reply: z.object({ tokens: z.array(namedTokenSchema) }),
    handle: async ({ db, viewer }) => ({ tokens: await namedTokens(db, viewer) }),
  }),
  route({
    id: "createToken",
    summary: "Make a token that is no wider than the caller's, and ends with it",
    method: "post",
    path: "/tokens",
    input: {
      name: z.string(),
      role: z.enum(ROLES).default("read"),
      repositories: z.array(z.string()).min(1).max(500).nullable().default(null),
    },
    reply: namedTokenSchema.extend({ token: z.string().describe("The secret, given only here") }),
    handle: ({ db, now, viewer, input }) => createToken(db, input, now, viewer),
  }),
  route({
    id: "revokeToken",
    summary: "End a token that the caller made, and those that it made",
    method: "post",
    path: "/tokens/revoke",
    input: { name: z.string().describe("The whole name, as the list gives it") },
    reply: z.object({ revoked: z.string() }),
    async handle({ db, viewer, input: { name } }) {
      await revokeToken(db, name, viewer);
      return { revoked: name };
    },
  }),
];
