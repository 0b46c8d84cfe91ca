import { join } from "node:path";
import { findAccount, forbidden, permit, reading, repositoryNamed } from "../access.js";
import { found } from "../errors.js";
import { copySource, forkStore } from "../git/create.js";
import type { Signature } from "../git/objects.js";
import type { Hub, Scope } from "../hub.js";
import { CHECK_NAME, emptyRepository, PEOPLE } from "../seed.js";
import type { Account, Repository } from "../state.js";

export function signatureOf(hub: Hub, account: Account): Signature {
  return {
    name: account.login,
    email: `${account.id}@users.example.invalid`,
    date: hub.clock.timestamp(),
  };
}

/** Adds a copy of a folder to the organisation, with the App installed and its check required. */
export function importRepository(
  hub: Hub,
  name: string,
  source: string,
  files: Record<string, string | Buffer>,
): Repository {
  const id = hub.nextSmallId();
  const author = signatureOf(hub, found(findAccount(hub, "admin")));
  const { store, defaultBranch } = copySource(source, join(hub.directory, `${id}.git`), author);
  const tip = store.commit(found(store.branch(defaultBranch)));
  const edits = Object.entries(files).map(([path, content]) => ({
    path,
    mode: "100644",
    sha: store.writeBlob(Buffer.from(content)),
  }));
  const tree = edits.length > 0 ? store.writeTree(tip.tree, edits) : tip.tree;
  if (tree !== tip.tree) {
    const commit = {
      tree,
      parents: [tip.sha],
      author,
      committer: author,
      message: "Set up Proofgate",
    };
    store.setRef(`refs/heads/${defaultBranch}`, store.writeCommit(commit));
  }

  const repo = emptyRepository({
    id,
    owner: hub.state.organization,
    name,
    defaultBranch,
    createdAt: hub.clock.timestamp(),
    git: store,
  });
  repo.installed = true;
  const { app } = hub.state;
  repo.rulesets.push({
    id: hub.nextSmallId(),
    name: "Proofgate",
    enforcement: "active",
    include: ["~DEFAULT_BRANCH"],
    checks: [{ name: CHECK_NAME, appId: app.id }],
  });
  const times = { createdAt: repo.createdAt, updatedAt: repo.createdAt };
  repo.variables.set("PROOFGATE_ACTOR", { value: app.bot.login, ...times });
  for (const [login, role] of Object.entries(PEOPLE)) {
    repo.collaborators.set(found(findAccount(hub, login)), role);
  }
  hub.state.repositories.push(repo);
  return repo;
}

export function forkRepository(scope: Scope): Repository {
  const { hub, repo, actor } = scope;
  permit(scope, reading("contents"));
  if (actor.grant) {
    throw forbidden(actor);
  }
  const existing = repositoryNamed(hub, actor.account.login, repo.name);
  if (existing) {
    return existing;
  }
  const id = hub.nextSmallId();
  const { name, defaultBranch } = repo;
  const git = forkStore(repo.git, join(hub.directory, `${id}.git`), defaultBranch);
  const fork = emptyRepository({
    id,
    owner: actor.account,
    name,
    defaultBranch,
    createdAt: hub.clock.timestamp(),
    git,
  });
  fork.parent = repo;
  for (const account of repo.collaborators.keys()) {
    fork.collaborators.set(account, account === actor.account ? "admin" : "read");
  }
  hub.state.repositories.push(fork);
  return fork;
}
