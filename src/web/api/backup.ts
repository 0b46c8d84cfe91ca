import { z } from "zod";
import { backupContentSchema, backupEndSchema, backupHeaderSchema } from "../../model/backup.js";
import { dumpStore } from "../../store/backup/dump.js";
import { ApiError } from "./error.js";
import { type ApiRoute, route } from "./route.js";

export const backupRoutes: ApiRoute[] = [
  route({
    id: "backUpStore",
    summary: "The whole store, for a token that sees every repository",
    method: "get",
    path: "/backup",
    role: "operate",
    input: {},
    streamed: true,
    reply: z.union([backupHeaderSchema, backupContentSchema, backupEndSchema]),
    handle({ db, now, viewer }) {
      if (viewer.repository_ids !== null) {
        throw new ApiError(403, "A backup needs a token that sees every repository.");
      }
      return Promise.resolve(dumpStore(db, now));
    },
  }),
];
