import { randomBytes } from "node:crypto";
import pg from "pg";
import { pino } from "pino";
import { inject, onTestFinished } from "vitest";
import { openDatabase } from "../../src/store/database.js";

export const silentLog = pino({ level: "silent" });

/** A fresh database on the run's server: migrated, unless `empty` is set. */
export async function createTestDatabase({ empty = false } = {}): Promise<{ url: string }> {
  const name = `test_${randomBytes(8).toString("hex")}`;
  const url = new URL(inject("databaseServerUrl"));
  const admin = new pg.Client(url.href);
  await admin.connect();
  await admin.query(`create database ${name} template ${empty ? "template0" : "migrated"}`);
  await admin.end();
  url.pathname = `/${name}`;
  return { url: url.href };
}

/** Opens `url`, or a fresh database, until the present test ends. */
export async function openTestDatabase(url?: string) {
  const databaseUrl = url ?? (await createTestDatabase()).url;
  const database = await openDatabase({ databaseUrl, dataDir: "", log: silentLog });
  onTestFinished(() => database.close());
  return { ...database, url: databaseUrl };
}
