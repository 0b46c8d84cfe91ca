import { canSee, findAccount, findRepository } from "../access.js";
import type { Hub } from "../hub.js";
import type { Account, Actor } from "../state.js";
import type { Viewer } from "./graph.js";
import { type Input, repositoryMutations } from "./mutations.js";
import { type Node, resolved } from "./nodes.js";
import { type ProjectInput, projectMutations } from "./projects/mutations.js";
import { ownerNode } from "./projects/nodes.js";
import { findProjectTarget } from "./projects/targets.js";
import { graphOf } from "./repository.js";
import { findOwner, targetOf } from "./targets.js";

function nodeOf(viewer: Viewer, id: string): Node {
  const owner = findOwner(viewer.hub, id);
  return owner
    ? ownerNode(viewer, owner)
    : (findProjectTarget(viewer, id) ?? targetOf(viewer, id)).node();
}

function mutationFields(viewer: Viewer): Record<string, unknown> {
  const mutations = { ...repositoryMutations(viewer), ...projectMutations(viewer) };
  return Object.fromEntries(
    Object.entries(mutations).map(([name, mutate]) => [
      name,
      ({ input }: { input: Input & ProjectInput }) => ({
        clientMutationId: input.clientMutationId ?? null,
        ...mutate(input),
      }),
    ]),
  );
}

/** The fields of Query and Mutation, as one caller sees them. */
export function rootFields(hub: Hub, actor: Actor): Record<string, unknown> {
  const viewer: Viewer = { hub, actor, within: (repo) => graphOf({ hub, repo, actor }) };
  const ownerNamed = (login: string, ...types: Account["type"][]): Node | null => {
    const account = findAccount(hub, login);
    return account && types.includes(account.type) ? ownerNode(viewer, account) : null;
  };
  type Named = { login: string };
  return {
    ...mutationFields(viewer),
    viewer: { ...ownerNode(viewer, actor.account), login: actor.account.login },
    node: ({ id }: { id: string }) => nodeOf(viewer, id),
    // Each id that can't be found is a null and an error of its own.
    nodes: ({ ids }: { ids: string[] }) => ids.map(async (id) => nodeOf(viewer, id)),
    organization: ({ login }: Named) =>
      resolved(ownerNamed(login, "Organization"), `an Organization with the login of '${login}'`),
    user: ({ login }: Named) =>
      resolved(ownerNamed(login, "User"), `a User with the login of '${login}'`),
    repositoryOwner: ({ login }: Named) => ownerNamed(login, "Organization", "User"),
    repository: ({ owner, name }: { owner: string; name: string }) => {
      const named = findRepository(hub, owner, name);
      const repo = resolved(
        named && canSee({ hub, repo: named, actor }) ? named : null,
        `a Repository with the name '${owner}/${name}'`,
      );
      return viewer.within(repo).repository(repo);
    },
  };
}
