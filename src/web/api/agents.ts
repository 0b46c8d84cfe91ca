import { readBrief } from "../../app/agent/implement/brief.js";
import { openScope } from "../../app/scope.js";
import { attemptsView, attemptsViewSchema } from "../../app/views/attempts.js";
import { unitBriefSchema } from "../../model/agent/brief.js";
import { ApiError } from "./error.js";
import { serialInput } from "./paging.js";
import { type ApiRoute, repositoryRoute } from "./route.js";

export const agentRoutes: ApiRoute[] = [
  repositoryRoute({
    id: "getBrief",
    summary: "The brief that an agent would get for a unit now, read afresh from GitHub",
    method: "get",
    path: "/units/{number}/brief",
    input: { number: serialInput },
    reply: unitBriefSchema,
    async handle({ services, repository, input: { number } }) {
      const brief = await readBrief(await openScope(services, repository), number);
      if (brief === null) {
        throw new ApiError(
          404,
          `#${number} is not a unit. A unit is an issue with a label such as unit:case.`,
        );
      }
      return brief;
    },
  }),
  repositoryRoute({
    id: "listAttempts",
    summary: "Where an agent's work on a unit stands, and each of its attempts",
    method: "get",
    path: "/units/{number}/attempts",
    input: { number: serialInput },
    reply: attemptsViewSchema,
    handle: ({ db, repository, input }) => attemptsView(db, repository.id, input.number),
  }),
];
