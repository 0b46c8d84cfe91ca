import { z } from "zod";
import { findAccount, forbidden, may, permit, sameName, writing } from "../access.js";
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
import type { Scope } from "../hub.js";
import { repositoryJson } from "../json/repository.js";
import { ORGANIZATION_OWNER } from "../seed.js";
import type { Actor } from "../state.js";
import { REPO, withId } from "./routes.js";

const OWNING = writing("administration", "admin");

const nameSchema = z.string().regex(/^[\w.-]{1,100}$/);
const createSchema = z.object({ name: nameSchema });
const updateSchema = z.strictObject({
  name: nameSchema.optional(),
  archived: z.boolean().optional(),
  private: z.boolean().optional(),
  has_issues: z.boolean().optional(),
});
const transferSchema = z.strictObject({ new_owner: z.string() });

/** Unlike other writes, unarchiving, moving and deleting are open to an archived repository. */
function enterAsOwner(c: Call): Scope {
  const scope = enter(c, { ...OWNING, level: "read" });
  if (!may(scope, OWNING)) {
    throw forbidden(scope.actor);
  }
  return scope;
}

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
    const scope = enterAsOwner(c);
    const { name, archived, has_issues, private: isPrivate } = bodyOf(c, updateSchema);
    if (name !== undefined && name !== scope.repo.name) {
      permit(scope, OWNING);
      renameRepository(scope, name);
    }
    if (isPrivate !== undefined) {
      permit(scope, OWNING);
      setPrivate(scope, isPrivate);
    }
    if (has_issues !== undefined) {
      permit(scope, OWNING);
      scope.hub.withoutIssues[has_issues ? "delete" : "add"](scope.repo);
    }
    if (archived !== undefined) {
      setArchived(scope, archived);
    }
    return c.json(repositoryJson(scope.hub, scope.repo));
  });

  server.post(`${REPO}/transfer`, (c) => {
    const scope = enterAsOwner(c);
    transferRepository(scope, found(findAccount(scope.hub, bodyOf(c, transferSchema).new_owner)));
    return c.json(repositoryJson(scope.hub, scope.repo), 202);
  });

  server.delete(REPO, (c) => {
    deleteRepository(enterAsOwner(c));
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
