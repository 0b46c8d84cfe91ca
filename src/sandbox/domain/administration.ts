import { mkdtempSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { repositoryNamed } from "../access.js";
import { invalid } from "../errors.js";
import type { Hub, Scope } from "../hub.js";
import { fullName } from "../json/repository.js";
import type { Account, Actor, Repository } from "../state.js";
import { emit } from "../webhooks/emit.js";
import { setInstalled } from "./installation.js";
import { importRepository } from "./repositories.js";

function requireFreeName(hub: Hub, owner: Account, name: string): void {
  if (repositoryNamed(hub, owner.login, name)) {
    throw invalid("Repository", "name", "name already exists on this account");
  }
}

/** A repository of the organisation, with a README, the App and no ruleset. */
export function createRepository(hub: Hub, actor: Actor, name: string): Repository {
  requireFreeName(hub, hub.state.organization, name);
  const source = mkdtempSync(join(hub.directory, "new-"));
  writeFileSync(join(source, "README.md"), `# ${name}\n`);
  const repo = importRepository(hub, name, source, {});
  repo.rulesets = [];
  repo.installed = false;
  setInstalled({ hub, repo, actor }, true);
  emit({ hub, repo, actor }, "repository", { action: "created" });
  return repo;
}

function move({ hub, repo }: Scope, owner: Account, name: string): void {
  requireFreeName(hub, owner, name);
  hub.formerNames.set(fullName(repo).toLowerCase(), repo);
  repo.owner = owner;
  repo.name = name;
}

export function renameRepository(scope: Scope, name: string): void {
  const changes = { repository: { name: { from: scope.repo.name } } };
  move(scope, scope.repo.owner, name);
  emit(scope, "repository", { action: "renamed", changes });
}

/** The App is installed for the organisation alone, so a transfer to a person takes it off. */
export function transferRepository(scope: Scope, owner: Account): void {
  move(scope, owner, scope.repo.name);
  setInstalled(scope, owner === scope.hub.state.organization);
}

export function setArchived(scope: Scope, archived: boolean): void {
  const { hub, repo } = scope;
  if (hub.archived.has(repo) !== archived) {
    hub.archived[archived ? "add" : "delete"](repo);
    emit(scope, "repository", { action: archived ? "archived" : "unarchived" });
  }
}

export function setPrivate(scope: Scope, isPrivate: boolean): void {
  if (scope.repo.private !== isPrivate) {
    scope.repo.private = isPrivate;
    emit(scope, "repository", { action: isPrivate ? "privatized" : "publicized" });
  }
}

export function deleteRepository(scope: Scope): void {
  const { hub, repo } = scope;
  emit(scope, "repository", { action: "deleted" });
  setInstalled(scope, false);
  hub.state.repositories = hub.state.repositories.filter((other) => other !== repo);
  for (const [name, target] of hub.formerNames) {
    if (target === repo) {
      hub.formerNames.delete(name);
    }
  }
}
