import { mayBrake } from "../../app/brakes/access.js";
import { readStatus, type Standing } from "../../app/status/read.js";
import { type AllowedAction, repositoryStatusSchema } from "../../model/repository-status.js";
import { mayOperate } from "../../model/viewer.js";
import { agentActions } from "./agent-actions.js";
import { type ApiRoute, repositoryRoute } from "./route.js";

export const statusRoutes: ApiRoute[] = [
  repositoryRoute({
    id: "getStatus",
    summary: "What needs attention, and the calls that the caller may make about it",
    method: "get",
    path: "/status",
    input: {},
    reply: repositoryStatusSchema,
    async handle({ db, repository, now, viewer }) {
      const { parked, agents, ...status } = await readStatus(db, repository, now);
      const retries = mayOperate(viewer, repository.id) ? parked.map(retryOf) : [];
      const brake = agents !== null && (await mayBrake(db, viewer, repository.id));
      const rights = { brake, server: viewer.operable_ids === null };
      const onAgents = agents ? agentActions(repository.full_name, agents, rights) : [];
      return { ...status, allowed_actions: [...retries, ...onAgents, ...readingsOf(status)] };
    },
  }),
];

function retryOf({ subject, key }: Standing["parked"][number]): AllowedAction {
  const path = "/api/v1/operations/retry";
  return { action: "retryJob", subject, method: "POST", path, body: { key } };
}

/** Where to read why something does not pass. */
function readingsOf({
  repository,
  projects,
  pulls,
}: Omit<Standing, "parked" | "agents">): AllowedAction[] {
  function reading(action: string, subject: string, path: string): AllowedAction {
    return {
      action,
      subject,
      method: "GET",
      path: `/api/v1/repos/${repository}${path}`,
      body: null,
    };
  }
  return [
    ...projects
      .filter(({ status }) => status !== "PASS")
      .map(({ project_id: id }) => reading("getProject", `project:${id}`, `/projects/${id}`)),
    ...pulls
      .filter(({ reason }) => reason !== null)
      .map((pull) => reading("getDecision", `pull:${pull.number}`, `/decisions/${pull.sequence}`)),
  ];
}
