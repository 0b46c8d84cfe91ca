import { z } from "zod";
import { findAccount, forbidden, type Need, permit, sameName, writing } from "../access.js";
import {
  createRepository,
  deleteRepository,
  renameRepository,
  setArchived,
  setPrivate,
  transferRepository,
} from "../domain/administration.js";
import { setInstalled } from "../domain/installation.js";
import { found } from "../errors.js";
import {
  bodyOf,
  type Call,
  caller,
  enter,
  numberParam,
  param,
  type Server,
} from "../http/context.js";
import { repositoryJson } from "../json/repository.js";
import { ORGANIZATION_OWNER } from "../seed.js";
import type { Actor } from "../state.js";
import { REPO, withId } from "./routes.js";

/** Not a write, since an archived repository can still be unarchived, moved or deleted. */
const OWNING: Need = { permissions: ["administration"], level: "read", role: "admin" };

const nameSchema = z.string().regex(/^[\w.-]{1,100}$/);
const createSchema = z.object({ name: nameSchema });
const updateSchema = z.strictObject({
  name: nameSchema.optional(),
  archived: z.boolean().optional(),
  private: z.boolean().optional(),
  has_issues: z.boolean().optional(),
});
const transferSchema = z.strictObject({ new_owner: z.string() });

function organizationOwner(c: Call): Actor {
  const actor = caller(c);
  if (actor.account.login !== ORGANIZATION_OWNER) {
    throw forbidden(actor, "You need admin access to the organization.");
  }
  return actor;
}

export function mountAdministration(server: Server): void {
  server.post("/orgs/:org/repos", (c) => {
    const hub = found(
      sameName(param(c, "org"), c.get("hub").state.organization.login) ? c.get("hub") : null,
    );
    const repo = createRepository(hub, organizationOwner(c), bodyOf(c, createSchema).name);
    return c.json(repositoryJson(hub, repo), 201);
  });

  server.patch(REPO, (c) => {
    const scope = enter(c, OWNING);
    const { name, archived, has_issues, private: isPrivate } = bodyOf(c, updateSchema);
    if (name !== undefined && name !== scope.repo.name) {
      permit(scope, writing("administration", "admin"));
      renameRepository(scope, name);
    }
    if (isPrivate !== undefined) {
      permit(scope, writing("administration", "admin"));
      setPrivate(scope, isPrivate);
    }
    if (has_issues !== undefined) {
      permit(scope, writing("administration", "admin"));
      scope.hub.withoutIssues[has_issues ? "delete" : "add"](scope.repo);
    }
    if (archived !== undefined) {
      setArchived(scope, archived);
    }
    return c.json(repositoryJson(scope.hub, scope.repo));
  });

  server.post(`${REPO}/transfer`, (c) => {
    const scope = enter(c, OWNING);
    transferRepository(scope, found(findAccount(scope.hub, bodyOf(c, transferSchema).new_owner)));
    return c.json(repositoryJson(scope.hub, scope.repo), 202);
  });

  server.delete(REPO, (c) => {
    deleteRepository(enter(c, OWNING));
    return c.body(null, 204);
  });

  server.on(["PUT", "DELETE"], "/user/installations/:installation/repositories/:id", (c) => {
    const hub = c.get("hub");
    const { installationId, organization, repositories } = hub.state;
    const isOurs = numberParam(c, "installation") === installationId;
    const repo = withId(
      c,
      isOurs ? repositories.filter(({ owner }) => owner === organization) : [],
    );
    setInstalled({ hub, repo, actor: organizationOwner(c) }, c.req.method === "PUT");
    return c.body(null, 204);
  });
}
