import { z } from "zod";
import { canSee, reading, roleOf, sameName } from "../access.js";
import { isProtected } from "../domain/protection.js";
import { forkRepository } from "../domain/repositories.js";
import { found } from "../errors.js";
import { caller, enter, param, queryOf, type Server } from "../http/context.js";
import { cursorPageOf, pageOf } from "../http/paging.js";
import { nodeId, userJson } from "../json/accounts.js";
import { commitJson, encodePath } from "../json/git.js";
import { protectionJson } from "../json/protection.js";
import { apiUrl, repositoryJson, webUrl } from "../json/repository.js";
import { permissionsJson } from "./collaborators.js";
import { REPO, withId } from "./routes.js";

const activitySchema = z.object({
  direction: z.enum(["asc", "desc"]).default("desc"),
  ref: z.string().optional(),
  actor: z.string().optional(),
  activity_type: z.string().optional(),
});

export function mountRepositories(server: Server): void {
  server.get(REPO, (c) => {
    const { hub, repo, actor } = enter(c, reading("metadata"));
    const permissions = permissionsJson(roleOf(hub, repo, actor.account));
    return c.json({ ...repositoryJson(hub, repo), permissions });
  });

  server.get("/repositories/:id", (c) => {
    const hub = c.get("hub");
    const visible = hub.state.repositories.filter((repo) =>
      canSee({ hub, repo, actor: caller(c) }),
    );
    return c.json(repositoryJson(hub, withId(c, visible)));
  });

  server.post(`${REPO}/forks`, (c) => {
    const scope = enter(c, reading("contents"));
    return c.json(repositoryJson(scope.hub, forkRepository(scope)), 202);
  });

  server.get(`${REPO}/activity`, (c) => {
    const { hub, repo } = enter(c, reading("contents"));
    const query = queryOf(c, activitySchema);
    const chosen = repo.activity.filter(
      ({ ref, actor, type }) =>
        (!query.ref || ref === query.ref || ref === `refs/heads/${query.ref}`) &&
        sameName(actor.login, query.actor ?? actor.login) &&
        type === (query.activity_type ?? type),
    );
    const page = cursorPageOf(c, query.direction === "desc" ? chosen.reverse() : chosen, "after");
    return c.json(
      page.map(({ id, ref, before, after, at, type, actor }) => ({
        id,
        node_id: nodeId("Push", id),
        ref,
        before,
        after,
        timestamp: at,
        activity_type: type,
        actor: userJson(hub, actor),
      })),
    );
  });

  server.get(`${REPO}/branches`, (c) => {
    const scope = enter(c, reading("contents"));
    const { git } = scope.repo;
    return c.json(
      pageOf(c, git.branches()).map((name) => {
        const { sha, url } = commitJson(scope, found(git.branch(name)));
        return { name, commit: { sha, url }, protected: isProtected(scope.repo, name) };
      }),
    );
  });

  server.get(`${REPO}/branches/:branch{.+}`, (c) => {
    const scope = enter(c, reading("contents"));
    const { hub, repo } = scope;
    const name = param(c, "branch");
    const self = `${apiUrl(hub, repo)}/branches/${encodePath(name)}`;
    return c.json({
      name,
      commit: commitJson(scope, found(repo.git.branch(name), "Branch not found")),
      _links: { self, html: `${webUrl(hub, repo)}/tree/${encodePath(name)}` },
      protected: isProtected(scope.repo, name),
      protection: protectionJson(repo.protections.get(name)),
      protection_url: `${self}/protection`,
    });
  });
}
