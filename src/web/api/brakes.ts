import { z } from "zod";
import { mayBrake, NEEDS_MAINTAIN, switchAll } from "../../app/brakes/access.js";
import { type Order, throwSwitch } from "../../app/brakes/switch.js";
import { agentsView, agentsViewSchema } from "../../app/views/agents.js";
import { type Switched, switchedAllSchema, switchedSchema } from "../../model/brakes/pause.js";
import { actorOf } from "../../model/viewer.js";
import { findUnit } from "../../store/frontier/units.js";
import type { StoredRepository } from "../../store/gate/repositories.js";
import { ApiError } from "./error.js";
import { serialInput } from "./paging.js";
import { type ApiRequest, type ApiRoute, repositoryRoute, route } from "./route.js";

/** A long one is cut short, and never a cause to refuse a pause. */
const reason = z.string().nullable().default(null);

const DOES = { pause: "Cancel the agent runs, and start none,", resume: "Lift the pause" };

type Request = ApiRequest<{ reason: string | null }>;

export const brakeRoutes: ApiRoute[] = [
  repositoryRoute({
    id: "getAgents",
    summary: "The agents' state: pauses, breaker, budgets, who runs, who waits and why",
    method: "get",
    path: "/agents",
    input: {},
    reply: agentsViewSchema,
    handle: ({ db, repository, now }) => agentsView(db, repository.id, now),
  }),
  ...switchRoutes("pause"),
  ...switchRoutes("resume"),
];

function switchRoutes(kind: Order["kind"]): ApiRoute[] {
  return [
    repositoryRoute({
      id: `${kind}Unit`,
      summary: `${DOES[kind]} for one unit`,
      method: "post",
      path: `/units/{number}/${kind}`,
      input: { number: serialInput, reason },
      reply: switchedSchema,
      handle: (request) => switchIn(request, kind, request.input.number),
    }),
    repositoryRoute({
      id: `${kind}Repository`,
      summary: `${DOES[kind]} in a repository`,
      method: "post",
      path: `/agents/${kind}`,
      input: { reason },
      reply: switchedSchema,
      handle: (request) => switchIn(request, kind, null),
    }),
    route({
      id: `${kind}Everything`,
      summary: `${DOES[kind]} on the whole server, or in every repository that the caller maintains`,
      method: "post",
      path: `/agents/${kind}`,
      input: { reason },
      reply: switchedAllSchema,
      async handle(request) {
        const switched = await switchAll(request.db, request.viewer, orderOf(request, kind));
        if (switched === null) {
          throw new ApiError(403, "This token maintains no repository that has agents.");
        }
        return switched;
      },
    }),
  ];
}

async function switchIn(
  request: Request & { repository: StoredRepository },
  kind: Order["kind"],
  unit: number | null,
): Promise<Switched> {
  const { db, viewer, repository } = request;
  if (!(await mayBrake(db, viewer, repository.id))) {
    throw new ApiError(403, NEEDS_MAINTAIN);
  }
  // A mistyped number must not pass for a stopped agent.
  const thread = unit === null ? null : { repository_id: repository.id, number: unit };
  if (kind === "pause" && thread !== null && (await findUnit(db, thread)) === null) {
    throw new ApiError(404, `#${unit} is not a unit of ${repository.full_name}.`, "number");
  }
  return throwSwitch(db, { repository, unit }, orderOf(request, kind));
}

function orderOf({ viewer, input, now }: Request, kind: Order["kind"]): Order {
  return { kind, by: actorOf(viewer), reason: input.reason, now };
}
