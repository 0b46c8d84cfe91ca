import { existsSync, readdirSync } from "node:fs";
import { createLog } from "../app/log.js";
import { readServerSettings, type ServerSettings } from "../app/settings.js";
import { UserError } from "../model/user-error.js";
import { type Db, openDatabase } from "../store/database.js";
import { serverEnvironment } from "./environment.js";

export function hasStore(): boolean {
  const { databaseUrl, dataDir } = storeSettings();
  return databaseUrl !== undefined || (existsSync(dataDir) && readdirSync(dataDir).length > 0);
}

/**
 * Works on the store that `serve` would use here, whether or not it is running. In the wrong folder
 * a new, empty store would look like the real one, so one is made only with `create`.
 */
export async function withStore<Result>(
  work: (db: Db) => Promise<Result>,
  { create = false } = {},
): Promise<Result> {
  const settings = storeSettings();
  if (!create && !hasStore()) {
    throw new UserError(
      `There is no store in ${settings.dataDir}. Run this where \`proofgate serve\` has run, ` +
        "or with its DATABASE_URL or PROOFGATE_DATA_DIR.",
    );
  }
  const log = createLog({ ...settings, logLevel: "error" }, process.stderr);
  const database = await openDatabase({ ...settings, log });
  try {
    return await work(database.db);
  } finally {
    await database.close();
  }
}

function storeSettings(): ServerSettings {
  return readServerSettings(serverEnvironment(), {});
}
