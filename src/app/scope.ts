import type { z } from "zod";
import { addressOf, type RepositoryApi } from "../github/client.js";
import { readTree } from "../github/read/git.js";
import type { Standing } from "../github/read/policy-files.js";
import type { TreeEntry } from "../model/gate/change.js";
import { findFact, keepFact } from "../store/gate/cached-facts.js";
import { type StoredRepository, updateRepository } from "../store/gate/repositories.js";
import type { ThreadId } from "../store/gate/threads.js";
import type { Services } from "./services.js";

/** What one job in one repository works with. */
export interface Scope extends Services {
  repository: StoredRepository;
  api: RepositoryApi;
  now(): string;
  /** A commit's files, or null when GitHub can't list them all. Each is read once in a job. */
  tree(commit: string): Promise<TreeEntry[] | null>;
}

export async function openScope(services: Services, repository: StoredRepository): Promise<Scope> {
  const trees = new Map<string, Promise<TreeEntry[] | null>>();
  const scope: Scope = {
    ...services,
    repository,
    api: await services.github.repository(repository),
    now: () => services.github.clock.now(),
    tree(commit) {
      const tree = trees.get(commit) ?? readTree(scope.api, commit);
      trees.set(commit, tree);
      return tree;
    },
  };
  return scope;
}

/** Follows a rename or a change of visibility, which any read may be the first to show. */
export async function followStanding(scope: Scope, standing: Standing): Promise<void> {
  const { repository } = scope;
  if (standing.full_name !== repository.full_name || standing.private !== repository.private) {
    const present = { full_name: standing.full_name, private: standing.private };
    await updateRepository(scope.db, repository.id, present);
    scope.repository = { ...repository, ...present };
    scope.api = { ...scope.api, at: addressOf(standing.full_name) };
  }
}

export function threadIn(scope: Scope, number: number): ThreadId {
  return { repository_id: scope.repository.id, number };
}

export interface Cacheable<Value> {
  key: string;
  schema: z.ZodType<Value>;
  /** Left out for what follows from git's object ids, and so never changes. */
  maxAgeMs?: number;
}

/** GitHub's rate limit is the App's first cost, so what it has told once is kept in the store. */
export async function cached<Value>(
  scope: Scope,
  { key, schema, maxAgeMs = Number.POSITIVE_INFINITY }: Cacheable<Value>,
  load: () => Promise<Value>,
): Promise<Value> {
  const kept = await findFact(scope.db, scope.repository.id, key);
  if (kept !== null && Math.abs(Date.parse(scope.now()) - Date.parse(kept.stored_at)) < maxAgeMs) {
    const parsed = schema.safeParse(kept.value);
    if (parsed.success) {
      return parsed.data;
    }
  }
  const value = await load();
  await keepFact(scope.db, scope.repository.id, key, { value, stored_at: scope.now() });
  return value;
}
