import { z } from "zod";
import { atLeast, findAccount, forbidden, type Need, reading, roleOf, writing } from "../access.js";
import { found } from "../errors.js";
import { bodyOf, type Call, caller, enter, param, queryOf, type Server } from "../http/context.js";
import { pageOf } from "../http/paging.js";
import type { Hub, Scope } from "../hub.js";
import { type Json, userJson } from "../json/accounts.js";
import type { Account, Role } from "../state.js";
import { emit } from "../webhooks/emit.js";
import { REPO } from "./routes.js";

const ROLE_NAMES = {
  pull: "read",
  triage: "triage",
  push: "write",
  maintain: "maintain",
  admin: "admin",
} as const;
/** The older field has no names for maintain and triage. */
const LEGACY_NAMES = {
  read: "read",
  triage: "read",
  write: "write",
  maintain: "write",
  admin: "admin",
};
const LISTING: Need = { ...reading("metadata"), role: "write" };

export const roleSchema = z
  .enum(["pull", "triage", "push", "maintain", "admin"])
  .transform((name): Role => ROLE_NAMES[name]);

export function accountAt(c: Call): Account {
  const login = param(c, "username");
  return found(findAccount(c.get("hub"), login), `${login} is not a user`);
}

export function permissionsJson(role: Role | null): Json {
  const held = Object.entries(ROLE_NAMES).map(([name, needed]) => [name, atLeast(role, needed)]);
  return Object.fromEntries(held);
}

function collaboratorJson({ hub, repo }: Scope, account: Account): Json {
  const role = roleOf(hub, repo, account);
  return { ...userJson(hub, account), role_name: role ?? "", permissions: permissionsJson(role) };
}

function profileJson(hub: Hub, account: Account): Json {
  return {
    ...userJson(hub, account),
    name: null,
    company: null,
    blog: null,
    location: null,
    email: null,
    hireable: null,
    bio: null,
    public_repos: 0,
    public_gists: 0,
    followers: 0,
    following: 0,
    created_at: hub.state.createdAt,
    updated_at: hub.state.createdAt,
  };
}

export function mountCollaborators(server: Server): void {
  const COLLABORATOR = `${REPO}/collaborators/:username`;

  server.get("/user", (c) => {
    const actor = caller(c);
    if (actor.grant) {
      throw forbidden(actor);
    }
    return c.json(profileJson(c.get("hub"), actor.account));
  });

  server.get("/users/:username", (c) => c.json(profileJson(c.get("hub"), accountAt(c))));

  server.get(`${REPO}/collaborators`, (c) => {
    const scope = enter(c, LISTING);
    const { hub, repo } = scope;
    const { permission = "read" } = queryOf(c, z.object({ permission: roleSchema.optional() }));
    const people = hub.state.accounts.filter((account) =>
      atLeast(roleOf(hub, repo, account), permission),
    );
    return c.json(pageOf(c, people).map((account) => collaboratorJson(scope, account)));
  });

  server.get(`${COLLABORATOR}/permission`, (c) => {
    const scope = enter(c, LISTING);
    const role = roleOf(scope.hub, scope.repo, accountAt(c));
    return c.json({
      permission: role ? LEGACY_NAMES[role] : "none",
      role_name: role ?? "",
      user: collaboratorJson(scope, accountAt(c)),
    });
  });

  // There are no invitations: the change holds at once.
  server.put(COLLABORATOR, (c) => {
    const scope = enter(c, writing("administration", "admin"));
    const account = accountAt(c);
    const { permission = "write" } = bodyOf(c, z.object({ permission: roleSchema.optional() }));
    const from = scope.repo.collaborators.get(account);
    scope.repo.collaborators.set(account, permission);
    const change = from
      ? { action: "edited", changes: { permission: { from, to: permission } } }
      : { action: "added" };
    emit(scope, "member", { ...change, member: userJson(scope.hub, account) });
    return c.body(null, 204);
  });

  server.delete(COLLABORATOR, (c) => {
    const scope = enter(c, writing("administration", "admin"));
    if (scope.repo.collaborators.delete(accountAt(c))) {
      emit(scope, "member", { action: "removed", member: userJson(scope.hub, accountAt(c)) });
    }
    return c.body(null, 204);
  });
}
