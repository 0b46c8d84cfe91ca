import { randomUUID } from "node:crypto";
import { z } from "zod";
import { leaveHandoff } from "../../app/handoff/leave.js";
import { fileRequest } from "../../app/requests/file.js";
import { followRequest } from "../../app/requests/standing.js";
import { openScope } from "../../app/scope.js";
import { handoffNoteSchema, handoffTextSchema } from "../../model/requests/handoff.js";
import { operationSchema, requestReasonSchema } from "../../model/requests/operation.js";
import { requestSchema, requestStateSchema } from "../../model/requests/request.js";
import type { Viewer } from "../../model/viewer.js";
import { findRequests } from "../../store/requests/requests.js";
import { found } from "./error.js";
import { pageInput, pageOf, pageSchema, serialInput } from "./paging.js";
import { type ApiRoute, repositoryRoute } from "./route.js";

/** No route answers a request: only a person's comment on GitHub does. */
export const requestRoutes: ApiRoute[] = [
  repositoryRoute({
    id: "fileRequest",
    summary: "Ask for one write on GitHub, which a person then approves or denies on the unit",
    method: "post",
    path: "/requests",
    input: {
      unit: serialInput,
      operation: operationSchema,
      reason: requestReasonSchema.nullable().default(null),
      key: z
        .string()
        .min(1)
        .max(200)
        .optional()
        .describe("A second call with the same key and content gives the same request"),
      timeout_seconds: z
        .int()
        .min(1)
        .optional()
        .describe("Shortens the repository's wait for an answer"),
    },
    reply: requestSchema,
    async handle({ services, repository, viewer, input }) {
      const { unit, operation, reason, key = randomUUID(), timeout_seconds } = input;
      const filing = {
        unit,
        source: nameOf(viewer),
        key: `api:${key}`,
        timeoutSeconds: timeout_seconds,
      };
      return fileRequest(await openScope(services, repository), filing, { operation, reason });
    },
  }),
  repositoryRoute({
    id: "listRequests",
    summary: "A repository's typed requests, newest first",
    method: "get",
    path: "/requests",
    input: { unit: serialInput.optional(), state: requestStateSchema.optional(), ...pageInput },
    reply: pageSchema(requestSchema),
    async handle({ db, repository, input: { unit, state, limit, cursor } }) {
      const filter = { unit, states: state && [state], before: cursor, limit: limit + 1 };
      const page = pageOf(
        await findRequests(db, repository.id, filter),
        limit,
        ({ sequence }) => sequence,
      );
      return { ...page, items: page.items.map(({ request }) => request) };
    },
  }),
  repositoryRoute({
    id: "getRequest",
    summary: "How a typed request stands",
    method: "get",
    path: "/requests/{request_id}",
    input: { request_id: z.string() },
    reply: requestSchema,
    handle: async ({ db, repository, now, input }) =>
      found(await followRequest(db, repository, input.request_id, now)),
  }),
  repositoryRoute({
    id: "leaveHandoff",
    summary: "Leave a note on a unit's card and in its brief, for whoever goes on with it",
    method: "post",
    path: "/units/{number}/handoffs",
    input: { number: serialInput, text: handoffTextSchema },
    reply: handoffNoteSchema,
    handle: async ({ services, repository, viewer, input: { number, text } }) =>
      leaveHandoff(await openScope(services, repository), number, { author: nameOf(viewer), text }),
  }),
];

/** A token's name is its maker's choice, so it must not pass for a person's. */
function nameOf({ name, person }: Viewer): string {
  return `the token "${name}"${person === null ? "" : ` of ${person.login}`}`;
}
