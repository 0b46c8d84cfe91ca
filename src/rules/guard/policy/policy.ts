import type { SecretsPolicy } from "../../../model/config/gate.js";
import type { GuardSection } from "../../../model/config/guard.js";
import { presetRules } from "./presets.js";
import { compileRule, type Rule } from "./rule.js";

export type RuleList = "allow" | "ask" | "deny";

/** What the guard takes from one configuration file. */
export interface FilePolicy {
  file: string;
  guard: GuardSection;
  statesMode: boolean;
  secrets: SecretsPolicy;
  forbidden: string[];
}

export interface Policy extends Record<RuleList, Rule[]> {
  mode: GuardSection["mode"];
  unmatched: GuardSection["unmatched"];
  reviewer: GuardSection["reviewer"];
  secrets: SecretsPolicy;
  /** `gate.forbidden`. */
  forbidden: string[];
  /** What a person lets Claude Code do unasked, they have not let every agent do. */
  allowedToClaude: Rule[];
  /** Files that should have had a say, and can't be read. Each is a sentence. */
  problems: string[];
}

/** A user's file adds to the repository's, and the stricter wins. */
export function mergePolicies(repository: FilePolicy | null, user: FilePolicy | null): Policy {
  const files = [repository, user].filter((file) => file !== null);
  const modes = [repository, user?.statesMode ? user : null].map((file) => file?.guard.mode);
  const unmatched = files.map(({ guard }) => guard.unmatched);
  const rules = (list: RuleList): Rule[] =>
    files.flatMap(({ file, guard }) => guard[list].map((written) => compileRule(written, file)));
  return {
    mode: (["active", "shadow", "audit"] as const).find((each) => modes.includes(each)) ?? "active",
    unmatched: (["deny", "ask"] as const).find((each) => unmatched.includes(each)) ?? "abstain",
    allow: [...rules("allow"), ...files.flatMap(({ guard }) => guard.presets.flatMap(presetRules))],
    ask: rules("ask"),
    deny: rules("deny"),
    reviewer: repository?.guard.reviewer ?? user?.guard.reviewer ?? null,
    secrets: {
      allow: (repository ?? user)?.secrets.allow ?? [],
      patterns: files.flatMap(({ secrets }) => secrets.patterns),
    },
    forbidden: files.flatMap(({ forbidden }) => forbidden),
    allowedToClaude: [],
    problems: [],
  };
}
