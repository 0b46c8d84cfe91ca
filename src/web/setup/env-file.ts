import { accessSync, constants, existsSync, readFileSync, realpathSync } from "node:fs";
import { rename, writeFile } from "node:fs/promises";
import { dirname } from "node:path";
import { parseEnv } from "node:util";
import { decodeText } from "../../model/text.js";
import { messageOf, UserError } from "../../model/user-error.js";

/** The variables in a .env file. One that is missing has none. */
export function readEnvFile(path: string): Record<string, string | undefined> {
  return { ...parseEnv(readText(path)) };
}

/** GitHub hands over an App's key only once, so the place for it is checked beforehand. */
export function checkEnvFileWritable(path: string): void {
  const folder = dirname(targetOf(path));
  try {
    accessSync(folder, constants.W_OK);
  } catch {
    throw new UserError(
      `Cannot save an App's credentials in ${folder}. Start Proofgate in a folder that you can ` +
        "write, or set APP_ID, PRIVATE_KEY and WEBHOOK_SECRET.",
    );
  }
}

/** Adds variables after what is there, where they win, and closes the file to other users. */
export async function addToEnvFile(path: string, variables: Record<string, string>): Promise<void> {
  const target = targetOf(path);
  const kept = readText(target).trimEnd();
  const added = Object.entries(variables).map(([name, value]) => `${name}='${value}'`);
  const draft = `${target}.${process.pid}`;
  const text = [...(kept ? [kept, ""] : []), ...added, ""].join("\n");
  await writeFile(draft, text, { mode: 0o600, flag: "wx", flush: true });
  await rename(draft, target);
}

function targetOf(path: string): string {
  return existsSync(path) ? realpathSync(path) : path;
}

function readText(path: string): string {
  try {
    return existsSync(path) ? decodeText(readFileSync(path)) : "";
  } catch (error) {
    throw new UserError(`Cannot read the settings in ${path}: ${messageOf(error)}`);
  }
}
