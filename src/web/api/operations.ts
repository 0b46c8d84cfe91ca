import { z } from "zod";
import { operationsView, operationsViewSchema, retryJob } from "../../app/views/operations.js";
import { ApiError } from "./error.js";
import { type ApiRoute, route } from "./route.js";

export const operationRoutes: ApiRoute[] = [
  route({
    id: "getOperations",
    summary: "The queue, the parked jobs and the rate limits of what the caller may see",
    method: "get",
    path: "/operations",
    input: {},
    reply: operationsViewSchema,
    handle: ({ db, viewer }) => operationsView(db, viewer),
  }),
  route({
    id: "retryJob",
    summary: "Give a parked job fresh attempts",
    method: "post",
    path: "/operations/retry",
    input: { key: z.string().describe("The job's `key`") },
    reply: z.object({ retried: z.string() }),
    async handle({ db, viewer, input: { key } }) {
      if (!(await retryJob(db, { repository_ids: viewer.operable_ids }, key))) {
        throw new ApiError(404, "No parked job that you may retry has that key.", "key");
      }
      return { retried: key };
    },
  }),
];
