import { fileURLToPath } from "node:url";
import type { HostName } from "../../guard/hosts/host.js";
import { HOSTS } from "../../guard/hosts/hosts.js";
import { withGuard } from "../../guard/install/registration.js";
import { quoted } from "../../rules/guard/calls/commands.js";
import { below } from "../../rules/guard/paths/spelling.js";
import { EXIT, print } from "../output.js";
import { here } from "./here.js";
import { changeSettings, hostIn } from "./settings.js";

const BIN = fileURLToPath(new URL("../../proofgate-guard.cjs", import.meta.url));

const NEXT_STEPS: Record<HostName, string> = {
  claude: "Start Claude Code, and see it under /hooks.",
  gemini: "Gemini CLI runs a project's hooks only in a folder that you trust.",
  copilot: "Copilot CLI runs a repository's hooks only in a folder that you trust.",
  cursor: "Restart Cursor to load it.",
  codex: "Codex skips a new hook until you trust it under /hooks.",
};

export async function run(_args: string[], options: Record<string, unknown>): Promise<number> {
  const host = hostIn(options);
  const command = `node ${binFor(host, options.global === true)} --host ${host}`;
  const result = changeSettings(options, (settings) => withGuard(settings, host, command));
  if (result !== null) {
    print(`The guard ${result.changed ? "is now" : "was already"} in ${result.path}.`);
    print(NEXT_STEPS[host]);
  }
  return EXIT.ok;
}

/** A project's own copy is named from its root where the host can, so that the settings can be shared. */
function binFor(host: HostName, isGlobal: boolean): string {
  const inProject = below(here().root, BIN);
  const variable = HOSTS[host].projectVariable;
  const isShared =
    !isGlobal && variable !== null && inProject !== null && quoted(inProject) === inProject;
  return isShared ? `"$${variable}/${inProject}"` : quoted(BIN);
}
