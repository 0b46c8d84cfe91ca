import { existsSync, readFileSync } from "node:fs";
import { toolRuleProblem } from "../../model/guard-rule.js";
import { parseLine } from "../../model/json-lines.js";
import { decodeLeniently } from "../../model/text.js";
import { messageOf } from "../../model/user-error.js";
import { isRecord, textsAt } from "../../rules/guard/calls/call.js";
import type { Surroundings } from "../../rules/guard/effects.js";
import type { Policy, RuleList } from "../../rules/guard/policy/policy.js";

const MANAGED_FOLDER =
  process.platform === "darwin" ? "/Library/Application Support/ClaudeCode" : "/etc/claude-code";

/** Adds the permission rules of Claude Code's settings to `lists` of the policy. */
export function withClaudeRules(
  policy: Policy,
  lists: readonly RuleList[],
  { root, home }: Surroundings,
): Policy {
  const managed = `${MANAGED_FOLDER}/managed-settings.json`;
  const files = [
    { path: managed, source: managed, base: MANAGED_FOLDER },
    ...[".claude/settings.local.json", ".claude/settings.json"].map((source) => {
      return { path: `${root}/${source}`, source, base: null };
    }),
    {
      path: `${home}/.claude/settings.json`,
      source: "~/.claude/settings.json",
      base: `${home}/.claude`,
    },
  ];
  const merged = { ...policy };
  for (const { path, source, base } of files.filter((file) => existsSync(file.path))) {
    try {
      const permissions = permissionsIn(path);
      for (const list of lists) {
        const usable = textsAt(permissions, [list]).filter((rule) => !toolRuleProblem(rule));
        merged[list] = [...merged[list], ...usable.map((written) => ({ written, source, base }))];
      }
    } catch (error) {
      const problem = `The rules in ${source} can't be read: ${messageOf(error)}. A person must mend it.`;
      merged.problems = [...merged.problems, problem];
    }
  }
  return merged;
}

function permissionsIn(path: string): Record<string, unknown> {
  const settings =
    parseLine(readFileSync(path, "utf8")) ??
    parseLine(decodeLeniently(readFileSync(path)).trim() || "{}");
  if (!isRecord(settings)) {
    throw new Error("it is not a JSON object");
  }
  return isRecord(settings.permissions) ? settings.permissions : {};
}
