import { readFrontier } from "../../app/frontier/read.js";
import { frontierSchema } from "../../model/frontier.js";
import { ApiError } from "./error.js";
import { type ApiRoute, repositoryRoute } from "./route.js";

export const frontierRoutes: ApiRoute[] = [
  repositoryRoute({
    id: "getFrontier",
    summary: "Each project's status on the default branch, the units, and the ranked next moves",
    method: "get",
    path: "/frontier",
    input: {},
    reply: frontierSchema,
    async handle({ db, repository, now }) {
      const frontier = await readFrontier(db, repository, now);
      if (frontier === null) {
        const cause = "its default branch has no valid .github/proofgate.yml with a project";
        throw new ApiError(409, `${repository.full_name} has no frontier: ${cause}.`);
      }
      return frontier;
    },
  }),
];
