import { existsSync, readdirSync } from "node:fs";
import { readFile, stat } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import { describeConfigError } from "../model/config/error.js";
import { type ConfigResult, parseConfig } from "../model/config/parse.js";
import { CONFIG_PATHS } from "../model/config/paths.js";
import type { Config } from "../model/config/schema.js";
import { LIMITS, megabytes } from "../model/limits.js";
import { messageOf, UserError } from "../model/user-error.js";

/** The configuration's path from `root`, if it has one. */
export function configPathIn(root: string): string | null {
  return CONFIG_PATHS.find((path) => existsSync(join(root, path))) ?? null;
}

/** The nearest configuration at or above `folder`, looking no higher than its repository. */
export function findConfig(folder: string): { root: string; path: string } {
  for (let root = resolve(folder); ; root = dirname(root)) {
    const path = configPathIn(root);
    if (path !== null) {
      return { root, path };
    }
    if (existsSync(join(root, ".git")) || root === dirname(root)) {
      throw missingConfig(folder, root);
    }
  }
}

/** Parses the file at `location`. Errors call it `file`. */
export async function readConfigFile(location: string, file: string): Promise<ConfigResult> {
  try {
    const stats = await stat(location);
    if (stats.isDirectory()) {
      throw new Error("it is a folder; name the file itself");
    }
    if (stats.size > LIMITS.configBytes) {
      throw new Error(`it is over the limit of ${megabytes(LIMITS.configBytes)}; shorten it`);
    }
    return parseConfig(await readFile(location), { file });
  } catch (error) {
    const cause = existsSync(location) ? messageOf(error) : "there is no such file; check the path";
    throw new UserError(`Can't read ${file}: ${cause}.`);
  }
}

/** The checkout's own configuration. `warn` hears of a shared file that had to be left out. */
export async function loadLocalConfig(
  root: string,
  warn: (message: string) => void = console.warn,
): Promise<Config> {
  const path = configPathIn(root);
  if (path === null) {
    throw missingConfig(root, root);
  }
  const result = await readConfigFile(join(root, path), path);
  if (!result.valid) {
    throw new UserError(result.errors.map(describeConfigError).join("\n"));
  }
  for (const note of result.advice.filter((advice) => advice.path === "_extends")) {
    warn(describeConfigError(note));
  }
  return result.config;
}

function missingConfig(folder: string, root: string): UserError {
  const misnamed = misnamedConfig(root);
  const fix =
    misnamed === undefined
      ? "Create it at the repository's root, with a project and an endpoint."
      : `${misnamed} is not read: give it that exact name.`;
  return new UserError(`Found no ${CONFIG_PATHS[0]} for ${resolve(folder)}. ${fix}`);
}

/** In another letter case, with Notepad's ending, or outside `.github/`. */
function misnamedConfig(root: string): string | undefined {
  return [".github/", ""]
    .flatMap((folder) => namesIn(join(root, folder)).map((name) => folder + name))
    .find((path) => /(?:^|\/)\.?proofgate\.ya?ml(?:\.txt)?$/i.test(path));
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}
