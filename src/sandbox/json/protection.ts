import type { Protection, Repository, Ruleset } from "../state.js";
import type { Json } from "./accounts.js";
import { fullName } from "./repository.js";

export function rulesJson({ checks }: Ruleset): Json[] {
  const required_status_checks = checks.map(({ name, appId }) => ({
    context: name,
    ...(appId !== null && { integration_id: appId }),
  }));
  const parameters = { required_status_checks, strict_required_status_checks_policy: false };
  return checks.length > 0 ? [{ type: "required_status_checks", parameters }] : [];
}

export function rulesetSummaryJson(repo: Repository, { id, name, enforcement }: Ruleset): Json {
  const source = { source_type: "Repository", source: fullName(repo) };
  return { id, name, target: "branch", enforcement, ...source };
}

export function rulesetJson(repo: Repository, ruleset: Ruleset): Json {
  return {
    ...rulesetSummaryJson(repo, ruleset),
    conditions: { ref_name: { include: ruleset.include, exclude: [] } },
    rules: rulesJson(ruleset),
  };
}

export function statusChecksJson(protection: Protection | undefined): Json {
  const checks = protection?.checks ?? [];
  return {
    contexts: checks.map(({ name }) => name),
    checks: checks.map(({ name, appId }) => ({ context: name, app_id: appId })),
  };
}

/** What anyone who can read a branch is told. Rulesets don't show here. */
export function protectionJson(protection: Protection | undefined): Json {
  const enforcement_level = protection?.checks.length ? "everyone" : "off";
  return {
    enabled: protection !== undefined,
    required_status_checks: { enforcement_level, ...statusChecksJson(protection) },
  };
}
