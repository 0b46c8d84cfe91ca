import { existsSync, readFileSync } from "node:fs";
import { toolRuleProblem } from "../../model/guard-rule.js";
import { parseLine } from "../../model/json-lines.js";
import { decodeLeniently } from "../../model/text.js";
import { messageOf } from "../../model/user-error.js";
import { isRecord, textsAt } from "../../rules/guard/calls/call.js";
import type { Surroundings } from "../../rules/guard/effects.js";
import type { Policy, RuleList } from "../../rules/guard/policy/policy.js";
import { compileRule, type Rule } from "../../rules/guard/policy/rule.js";

const MANAGED_FOLDER =
  process.platform === "darwin" ? "/Library/Application Support/ClaudeCode" : "/etc/claude-code";

export interface SettingsFile {
  path: string;
  name: string;
  base: string | null;
}

/** Those of Claude Code's settings files that exist. */
export function claudeSettingsFiles({ root, home }: Surroundings): SettingsFile[] {
  const managed = `${MANAGED_FOLDER}/managed-settings.json`;
  return [
    { path: managed, name: managed, base: MANAGED_FOLDER },
    {
      path: `${root}/.claude/settings.local.json`,
      name: ".claude/settings.local.json",
      base: null,
    },
    { path: `${root}/.claude/settings.json`, name: ".claude/settings.json", base: null },
    {
      path: `${home}/.claude/settings.json`,
      name: "~/.claude/settings.json",
      base: `${home}/.claude`,
    },
  ].filter(({ path }) => existsSync(path));
}

export function withClaudeRules(policy: Policy, files: readonly SettingsFile[]): Policy {
  const merged = { ...policy };
  for (const { path, name, base } of files) {
    try {
      const permissions = permissionsIn(path);
      const rules = (list: RuleList): Rule[] =>
        textsAt(permissions, [list])
          .filter((written) => toolRuleProblem(written) === null)
          .map((written) => compileRule(written, name, base));
      merged.deny = [...merged.deny, ...rules("deny")];
      merged.ask = [...merged.ask, ...rules("ask")];
      merged.allowedToClaude = [...merged.allowedToClaude, ...rules("allow")];
    } catch (error) {
      const problem = `The rules in ${name} can't be read: ${messageOf(error)}. A person must mend it.`;
      merged.problems = [...merged.problems, problem];
    }
  }
  return merged;
}

function permissionsIn(path: string): Record<string, unknown> {
  const settings = parseLine(decodeLeniently(readFileSync(path)).trim() || "{}");
  if (!isRecord(settings)) {
    throw new Error("it is not a JSON object");
  }
  return isRecord(settings.permissions) ? settings.permissions : {};
}
