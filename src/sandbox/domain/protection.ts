import type { Repository, RequiredCheck, Ruleset } from "../state.js";

export function rulesetsOn(repo: Repository, branch: string): Ruleset[] {
  const names = ["~ALL", `refs/heads/${branch}`];
  if (branch === repo.defaultBranch) {
    names.push("~DEFAULT_BRANCH");
  }
  return repo.rulesets.filter(
    ({ enforcement, include }) =>
      enforcement === "active" && include.some((name) => names.includes(name)),
  );
}

/** Rulesets and classic protection add up. */
export function requiredChecks(repo: Repository, branch: string): RequiredCheck[] {
  return [
    ...rulesetsOn(repo, branch).flatMap(({ checks }) => checks),
    ...(repo.protections.get(branch)?.checks ?? []),
  ];
}

export function isProtected(repo: Repository, branch: string): boolean {
  return rulesetsOn(repo, branch).length > 0 || repo.protections.has(branch);
}
