import { accessSync, constants, statSync } from "node:fs";
import { delimiter, join } from "node:path";
import type { ChainLink } from "../../model/agent/task.js";
import type { BuiltInAgent } from "../../model/config/agents.js";
import type { Adapter } from "./adapters/adapter.js";
import { claude } from "./adapters/claude.js";
import { codex } from "./adapters/codex.js";
import { gemini } from "./adapters/gemini.js";

const ADAPTERS: Record<BuiltInAgent, Adapter> = { claude, codex, gemini };

/** Null for a team's own command, even one that takes a built-in agent's name. */
export function adapterOf({ name, command }: ChainLink): Adapter | null {
  const builtIn = Object.entries(ADAPTERS).find(([known]) => known === name);
  return command === null ? (builtIn?.[1] ?? null) : null;
}

/** Why an agent can't start, as far as that shows without running it. */
export function absenceOf(link: ChainLink, env: NodeJS.ProcessEnv): string | null {
  if (link.command !== null) {
    return null;
  }
  const adapter = adapterOf(link);
  if (adapter === null) {
    return "This copy of the Action does not know it. Run `proofgate init` to update the copy.";
  }
  const folders = (env.PATH ?? "").split(delimiter).filter(Boolean);
  const reasons = [
    !folders.some((folder) => isProgram(join(folder, link.name))) &&
      "Its CLI is not installed; add that step to the agent workflow.",
    !adapter.keys.some((name) => env[name]) &&
      `It has no key; set the repository secret ${adapter.keys[0]}.`,
  ];
  return reasons.filter(Boolean).join(" ") || null;
}

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
