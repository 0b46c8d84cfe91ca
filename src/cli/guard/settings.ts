import { join } from "node:path";
import { type HostName, isHostName } from "../../guard/hosts/host.js";
import { SETTINGS_FILES, type Settings } from "../../guard/install/registration.js";
import { editSettings } from "../../guard/install/settings-file.js";
import { print, printable } from "../output.js";
import { here } from "./here.js";

export function hostIn(options: Record<string, unknown>): HostName {
  return isHostName(options.host) ? options.host : "claude";
}

/** Changes the settings that `--host` and `--global` name. Null after a dry run. */
export function changeSettings(
  options: Record<string, unknown>,
  change: (settings: Settings) => Settings,
): { path: string; changed: boolean } | null {
  const { root, home } = here();
  const files = SETTINGS_FILES[hostIn(options)];
  const path = options.global ? join(home, files.global) : join(root, files.project);
  const { changed, text } = editSettings(path, change, options.dryRun === true);
  if (!options.dryRun) {
    return { path, changed };
  }
  if (!changed) {
    print(`${path} would not change.`);
  } else {
    print(
      text === null
        ? `${path} would be removed.`
        : `${path} would hold:\n${printable(text.replaceAll("\r", ""))}`,
    );
  }
  return null;
}
