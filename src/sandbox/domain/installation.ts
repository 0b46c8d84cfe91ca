import { ApiError } from "../errors.js";
import type { Hub, Scope } from "../hub.js";
import { installationJson, nodeId, userJson } from "../json/accounts.js";
import { fullName } from "../json/repository.js";
import { deliver } from "../webhooks/emit.js";

/** Refuses the App's installation tokens, old and new. */
export function requireLiveInstallation({ installation }: Hub): void {
  if (installation.deleted) {
    throw new ApiError(401, "Bad credentials");
  }
  if (installation.suspendedAt !== null) {
    throw new ApiError(403, "This installation has been suspended");
  }
}

function announce(hub: Hub, action: string): void {
  const sender = userJson(hub, hub.state.app.bot);
  deliver(hub, "installation", { action, installation: installationJson(hub), sender }, null);
}

export function setSuspended(hub: Hub, suspended: boolean): void {
  hub.installation.suspendedAt = suspended ? hub.clock.timestamp() : null;
  announce(hub, suspended ? "suspend" : "unsuspend");
}

export function uninstall(hub: Hub): void {
  hub.installation.deleted = true;
  for (const repo of hub.state.repositories) {
    repo.installed = false;
  }
  announce(hub, "deleted");
}

/** Puts the App on a repository, or takes it off. */
export function setInstalled({ hub, repo, actor }: Scope, installed: boolean): void {
  if (repo.installed === installed || hub.installation.deleted) {
    return;
  }
  repo.installed = installed;
  const { id, name } = repo;
  const moved = [
    {
      id,
      node_id: nodeId("Repository", id),
      name,
      full_name: fullName(repo),
      private: repo.private,
    },
  ];
  const payload = {
    action: installed ? "added" : "removed",
    installation: installationJson(hub),
    repository_selection: "selected",
    repositories_added: installed ? moved : [],
    repositories_removed: installed ? [] : moved,
    requester: null,
    sender: userJson(hub, actor.account),
  };
  deliver(hub, "installation_repositories", payload, null);
}
