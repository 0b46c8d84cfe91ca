import { resolve } from "node:path";
import { readEnvFile } from "../web/setup/env-file.js";

/** What `serve` reads its settings from. A variable that is set wins over the file. */
export function serverEnvironment(envFile = resolve(".env")): Record<string, string | undefined> {
  const set = Object.entries(process.env).filter(([, value]) => value);
  return { ...readEnvFile(envFile), ...Object.fromEntries(set) };
}
