import { z } from "zod";
import { changeBadgeKey, listBadges } from "../../app/badges/badges.js";
import { type ApiRoute, repositoryRoute } from "./route.js";

const badgesSchema = z.object({
  open: z.boolean().describe("Whether the paths work with no sign-in"),
  badges: z.array(z.object({ project_id: z.string().nullable(), path: z.string() })),
});

export const badgeRoutes: ApiRoute[] = [
  repositoryRoute({
    id: "listBadges",
    summary: "The paths of the repository's badge and of each project's",
    method: "get",
    path: "/badges",
    input: {},
    reply: badgesSchema,
    handle: ({ db, repository }) => listBadges(db, repository),
  }),
  repositoryRoute({
    id: "changeBadgeKey",
    summary: "End the key that opens a private repository's badges, and make a new one or none",
    method: "post",
    path: "/badges/key",
    input: { key: z.enum(["new", "none"]) },
    reply: badgesSchema,
    async handle({ db, repository, input }) {
      await changeBadgeKey(db, repository.id, input.key);
      return listBadges(db, repository);
    },
  }),
];
