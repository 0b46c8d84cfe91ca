import { z } from "zod";
import { unitOutcomes } from "../../app/outcomes/read.js";
import { outcomeListSchema } from "../../model/outcomes/outcome.js";
import { pageInput, serialInput } from "./paging.js";
import { type ApiRoute, repositoryRoute } from "./route.js";

export const outcomeRoutes: ApiRoute[] = [
  repositoryRoute({
    id: "listOutcomes",
    summary: "How the objectives of done units moved, the highest unit number first",
    method: "get",
    path: "/outcomes",
    input: {
      project_id: z.string().optional(),
      unit: serialInput.optional(),
      limit: pageInput.limit,
    },
    reply: outcomeListSchema,
    handle: async ({ db, repository, input }) => ({
      outcomes: await unitOutcomes(db, repository.id, input),
    }),
  }),
];
