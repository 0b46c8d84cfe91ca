import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import pg from "pg";
import { pino } from "pino";
import type { TestProject } from "vitest/node";
import { openDatabase } from "../../src/store/database.js";
import { useEmbeddedServer } from "../../src/store/embedded/lease.js";

declare module "vitest" {
  interface ProvidedContext {
    databaseServerUrl: string;
  }
}

/** One embedded server for the whole run, with a migrated database for tests to copy. */
export default async function setup(project: TestProject) {
  const log = pino({ level: "silent" });
  const dataDir = await mkdtemp(join(tmpdir(), "proofgate-test-"));
  const server = await useEmbeddedServer({ dataDir, log });
  const teardown = async () => {
    await server.release();
    await rm(dataDir, { recursive: true, force: true });
  };

  try {
    const admin = new pg.Client(server.url);
    await admin.connect();
    await admin.query("create database migrated");
    await admin.query("alter system set fsync = off");
    await admin.query("select pg_reload_conf()");
    await admin.end();

    const url = new URL(server.url);
    url.pathname = "/migrated";
    await (await openDatabase({ databaseUrl: url.href, dataDir, log })).close();
  } catch (error) {
    await teardown();
    throw error;
  }
  project.provide("databaseServerUrl", server.url);
  return teardown;
}
