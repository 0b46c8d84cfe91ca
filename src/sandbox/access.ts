import { ApiError, found } from "./errors.js";
import type { Hub, Scope } from "./hub.js";
import {
  type Account,
  type Actor,
  type GitHubApp,
  type Level,
  type Repository,
  ROLES,
  type Role,
  type Team,
} from "./state.js";

export function sameName(left: string, right: string): boolean {
  return left.toLowerCase() === right.toLowerCase();
}

export function findAccount(hub: Hub, login: string): Account | undefined {
  return hub.state.accounts.find((account) => sameName(account.login, login));
}

/** A former name leads to its repository until another takes it. */
export function findRepository(hub: Hub, owner: string, name: string): Repository | undefined {
  return repositoryNamed(hub, owner, name) ?? hub.formerNames.get(`${owner}/${name}`.toLowerCase());
}

export function repositoryNamed(hub: Hub, owner: string, name: string): Repository | undefined {
  return hub.state.repositories.find(
    (repo) => sameName(repo.owner.login, owner) && sameName(repo.name, name),
  );
}

export function actionsApp(hub: Hub): GitHubApp {
  return found(hub.state.apps.find(({ slug }) => slug === "github-actions"));
}

export function installationActor(app: GitHubApp): Actor {
  return { account: app.bot, app, grant: { permissions: app.permissions, repositoryIds: null } };
}

/**
 * Who holds a token: an issued installation token, a person's login, `LOGIN+APP` for a person who
 * acts through an App, or the login of a bot other than the App under test.
 */
export function actorFor(hub: Hub, token: string): Actor | null {
  const holder = hub.tokens.holder(token);
  if (holder) {
    return holder;
  }
  const others = hub.state.apps.filter((app) => app !== hub.state.app);
  const [login = "", slug] = token.split("+");
  const account = findAccount(hub, login);
  if (account?.type === "User") {
    const app = slug === undefined ? null : others.find((other) => other.slug === slug);
    return app === undefined ? null : { account, app, grant: null };
  }
  const app = others.find((other) => other.bot === account);
  return app ? installationActor(app) : null;
}

/** Members of a child team are members of its parent. */
export function isTeamMember(hub: Hub, team: Team, account: Account): boolean {
  return (
    team.members.get(account)?.state === "active" ||
    hub.state.teams.some((child) => child.parent === team && isTeamMember(hub, child, account))
  );
}

/** The highest role from any source. */
export function roleOf(hub: Hub, repo: Repository, account: Account): Role | null {
  const roles = [repo.collaborators.get(account)];
  for (const [team, role] of repo.teams) {
    if (isTeamMember(hub, team, account)) {
      roles.push(role);
    }
  }
  return ROLES.findLast((role) => roles.includes(role)) ?? null;
}

export function atLeast(role: Role | null, needed: Role): boolean {
  return role !== null && ROLES.indexOf(role) >= ROLES.indexOf(needed);
}

export function canSee({ hub, repo, actor }: Scope): boolean {
  if (!actor.grant) {
    return !repo.private || roleOf(hub, repo, actor.account) !== null;
  }
  return repo.installed && (actor.grant.repositoryIds?.includes(repo.id) ?? true);
}

/** An installation's token needs any one of these permissions; a person needs the role. */
export interface Need {
  permissions: string[];
  level: Level;
  role: Role;
}

export function reading(...permissions: string[]): Need {
  return { permissions, level: "read", role: "read" };
}

export function writing(permission: string | string[], role: Role = "write"): Need {
  return { permissions: [permission].flat(), level: "write", role };
}

export function isGranted(actor: Actor, { permissions, level }: Need): boolean {
  return permissions.some((name) => {
    const granted = name === "metadata" ? "read" : actor.grant?.permissions[name];
    return granted === "write" || granted === level;
  });
}

export function may({ hub, repo, actor }: Scope, need: Need): boolean {
  if (actor.grant) {
    return isGranted(actor, need);
  }
  return atLeast(roleOf(hub, repo, actor.account) ?? (repo.private ? null : "read"), need.role);
}

export function permit(scope: Scope, need: Need): void {
  if (need.level === "write" && scope.hub.archived.has(scope.repo)) {
    throw new ApiError(403, "Repository was archived so is read-only.");
  }
  if (!may(scope, need)) {
    throw forbidden(scope.actor, `Must have ${need.role} access to this repository.`);
  }
}

/** `toPerson` is left out where only an App can be refused. */
export function forbidden(actor: Actor, toPerson = "Forbidden"): ApiError {
  return new ApiError(403, actor.grant ? "Resource not accessible by integration" : toPerson);
}
