import { z } from "zod";
import { verdictSchema } from "../../model/gate/facts.js";
import { judgedRecordSchema } from "../../model/records/record.js";
import { findRecord, listRecords } from "../../store/records/records.js";
import { ApiError } from "./error.js";
import { pageInput, pageOf, pageSchema, serialInput } from "./paging.js";
import { type ApiRoute, repositoryRoute } from "./route.js";

export const recordRoutes: ApiRoute[] = [
  repositoryRoute({
    id: "listRecords",
    summary: "A repository's records, newest first. Those about people come without their words",
    method: "get",
    path: "/records",
    input: {
      kind: z
        .string()
        .toLowerCase()
        .regex(/^[\w-]+$/, "must be a kind's name, such as retro")
        .optional(),
      verdict: z.string().toUpperCase().pipe(verdictSchema).optional(),
      ...pageInput,
    },
    reply: pageSchema(judgedRecordSchema),
    async handle({ db, repository, input: { limit, cursor, ...filter } }) {
      const query = { ...filter, before: cursor, limit: limit + 1 };
      return pageOf(await listRecords(db, repository.id, query), limit, ({ number }) => number);
    },
  }),
  repositoryRoute({
    id: "getRecord",
    summary: "A record as it was last judged",
    method: "get",
    path: "/records/{number}",
    input: { number: serialInput },
    reply: judgedRecordSchema,
    async handle({ db, repository, input: { number } }) {
      const stored = await findRecord(db, { repository_id: repository.id, number });
      if (!stored?.judged) {
        throw new ApiError(
          404,
          `#${number} is not a record. A record is an issue with a label such as record:retro, for a kind under \`records:\`.`,
        );
      }
      return stored.judged;
    },
  }),
];
