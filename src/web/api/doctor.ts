import { look } from "../../app/doctor/look.js";
import { examineRepository } from "../../app/doctor/repository.js";
import { examineServer } from "../../app/doctor/server.js";
import { openScope } from "../../app/scope.js";
import { doctorReportSchema } from "../../model/doctor/report.js";
import { readDatabaseFacts } from "../../store/doctor/health.js";
import { ApiError } from "./error.js";
import { type ApiRoute, repositoryRoute, route } from "./route.js";

/** Both need `operate`: they spend the App's calls to GitHub, and show how it is set up. */
export const doctorRoutes: ApiRoute[] = [
  route({
    id: "examineServer",
    summary:
      "Check the App's permissions, its webhooks and the database, with a fix for each fault",
    method: "get",
    role: "operate",
    path: "/doctor",
    input: {},
    reply: doctorReportSchema,
    async handle({ services, db, viewer }) {
      if (viewer.operable_ids?.length === 0) {
        throw new ApiError(403, "The token's maker can't write to any repository of this App's.");
      }
      return examineServer(services.github, await look(readDatabaseFacts(db)), db);
    },
  }),
  repositoryRoute({
    id: "examineRepository",
    summary: "Check the repository's files, required check and board, with a fix for each fault",
    method: "get",
    role: "operate",
    path: "/doctor",
    input: {},
    reply: doctorReportSchema,
    handle: async ({ services, repository }) =>
      examineRepository(
        services.github,
        repository.full_name,
        await openScope(services, repository),
      ),
  }),
];
