import type { Repository } from "../state.js";

interface Secret {
  value: string;
  createdAt: string;
  updatedAt: string;
}

const stored = new WeakMap<Repository, Map<string, Secret>>();

/** By name. They are kept off the repository's state, so that no reply can hold one by accident. */
export function secretsOf(repo: Repository): Map<string, Secret> {
  const secrets = stored.get(repo) ?? new Map();
  stored.set(repo, secrets);
  return secrets;
}
