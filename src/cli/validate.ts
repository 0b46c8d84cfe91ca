import { join } from "node:path";
import { type ConfigError, describeConfigError } from "../model/config/error.js";
import { activeEndpoints } from "../model/config/lookup.js";
import type { ConfigResult } from "../model/config/parse.js";
import { CONFIG_PATHS } from "../model/config/paths.js";
import { UserError } from "../model/user-error.js";
import { counted } from "../rules/status/wording.js";
import { findConfig, readConfigFile } from "../runner/local-config.js";
import { colour, EXIT, print, printable, printJson } from "./output.js";

export async function run([given]: string[], options: Record<string, unknown>): Promise<number> {
  const { file, result } = await validate(given).catch((error: unknown) => {
    // Scripts get the same shape of document for a file that can't be read as for a faulty one.
    if (error instanceof UserError && options.json) {
      return unreadable(given ?? CONFIG_PATHS[0], error.message);
    }
    throw error;
  });
  if (options.json) {
    printJson(result);
  } else {
    report(file, result);
  }
  return result.valid ? EXIT.ok : EXIT.usage;
}

interface Validation {
  file: string;
  result: ConfigResult;
}

async function validate(given: string | undefined): Promise<Validation> {
  if (given !== undefined) {
    return { file: given, result: await readConfigFile(given, given) };
  }
  const { root, path } = findConfig(process.cwd());
  return { file: path, result: await readConfigFile(join(root, path), path) };
}

function unreadable(file: string, message: string): Validation {
  const errors = [{ file, line: 1, path: "", message }];
  return { file, result: { valid: false, config: null, errors, advice: [] } };
}

function report(file: string, result: ConfigResult): void {
  printNotes(colour.red("error "), result.errors);
  printNotes(colour.yellow("advice"), result.advice);
  if (!result.valid) {
    print(colour.red(`${file} is not valid.`));
    return;
  }
  const projects = counted(result.config.projects.length, "project");
  const endpoints = counted(activeEndpoints(result.config).length, "active endpoint");
  print(`${colour.green(`${file} is valid:`)} ${projects}, ${endpoints}.`);
}

function printNotes(label: string, notes: readonly ConfigError[]): void {
  for (const note of notes) {
    print(`${label} ${printable(describeConfigError(note))}`);
  }
}
