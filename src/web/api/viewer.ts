import { z } from "zod";
import { ROLES } from "../../model/token.js";
import { visibleRepositories } from "../../store/tokens/visible.js";
import { pageInput, pageOf, pageSchema } from "./paging.js";
import { type ApiRoute, route } from "./route.js";

export const viewerRoutes: ApiRoute[] = [
  route({
    id: "getViewer",
    summary: "Who the caller is, and their role",
    method: "get",
    path: "/viewer",
    input: {},
    reply: z.object({ kind: z.literal("token"), name: z.string(), role: z.enum(ROLES) }),
    handle: ({ viewer: { name, role } }) => Promise.resolve({ kind: "token" as const, name, role }),
  }),
  route({
    id: "listRepositories",
    summary: "The repositories that the caller may see",
    method: "get",
    path: "/repos",
    input: pageInput,
    reply: pageSchema(z.object({ id: z.number(), full_name: z.string(), private: z.boolean() })),
    async handle({ db, viewer, input: { limit, cursor } }) {
      const found = await visibleRepositories(db, viewer, { after: cursor, limit: limit + 1 });
      const shown = found.map((each) => ({
        id: each.id,
        full_name: each.full_name,
        private: each.private,
      }));
      return pageOf(shown, limit, ({ id }) => id);
    },
  }),
];
