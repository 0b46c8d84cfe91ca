import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll } from "vitest";
import { readAppManifest } from "../../../src/app/app-manifest.js";
import { syncBoard } from "../../../src/app/board/sync.js";
import { openScope } from "../../../src/app/scope.js";
import { connectGitHub } from "../../../src/github/client.js";
import { startSandbox } from "../../../src/sandbox/sandbox.js";
import { boardNotice } from "../../../src/store/board/boards.js";
import { openDatabase } from "../../../src/store/database.js";
import { boardsAs, wanting } from "../../support/board.js";
import type { Tree } from "../../support/contract-descriptions.js";
import { createTestDatabase, silentLog as log } from "../../support/database.js";

const { url: databaseUrl } = await createTestDatabase();
const database = await openDatabase({ databaseUrl, dataDir: "", log });
afterAll(() => database.close());
export const { db } = database;

let lastId = 0;

/** The sandbox, with the App's permissions less these. */
export async function startGitHub(...withheld: string[]) {
  const source = mkdtempSync(join(tmpdir(), "board-"));
  writeFileSync(join(source, "README.md"), "one\n");
  const granted = Object.entries(readAppManifest().default_permissions);
  const permissions = Object.fromEntries(granted.filter(([name]) => !withheld.includes(name)));
  const sandbox = await startSandbox({ source, permissions, events: [] });
  afterAll(async () => {
    await sandbox.close();
    rmSync(source, { recursive: true });
  });

  async function rest(method: string, path: string, body?: Tree): Promise<Tree> {
    const options = {
      method,
      headers: { authorization: "token author" },
      body: JSON.stringify(body),
    };
    return (await fetch(`${sandbox.api}/repos/${sandbox.repo}${path}`, options)).json();
  }

  /** The sandbox has one repository. To the App, each of these is another, with its own name. */
  async function newRepository({ boardToken, node_id }: Tree = {}) {
    const github = await connectGitHub({
      appId: Number(sandbox.env.APP_ID),
      privateKey: sandbox.env.PRIVATE_KEY,
      webhookSecret: sandbox.env.WEBHOOK_SECRET,
      apiUrl: `${sandbox.api}/api/v3`,
      boardToken,
      log,
      onCall() {},
    });
    lastId += 1;
    const repository: Tree = {
      id: lastId,
      node_id: node_id ?? (await rest("GET", "")).node_id,
      installation_id: 7001,
      full_name: `acme/r${lastId}`,
      private: true,
    };
    let nowMs = Date.now();
    const services: Tree = { db, github, log };
    const scope = {
      ...(await openScope(services, repository)),
      now: () => new Date(nowMs).toISOString(),
    };

    const calls: string[] = [];
    /** Stands between the App and GitHub, for the App's own token. */
    const wire = { around: (send, _call): Promise<Tree> => send() };
    scope.api.octokit.hook.wrap("request", (request, call: Tree) => {
      if (call.query === undefined) {
        return request(call);
      }
      calls.push(call.query);
      return wire.around(() => request(call), call);
    });

    async function sync(frontier: Tree, number: number | null = null) {
      calls.length = 0;
      await syncBoard(scope, number, wanting(frontier, repository, number !== null));
      const writes = calls.filter((query) => query.startsWith("mutation")).length;
      return { writes, reads: calls.length - writes, ...(await boardNotice(db, repository.id)) };
    }

    function pass(minutes: number) {
      nowMs += minutes * 60_000;
    }

    return { name: `r${lastId}`, sync, wire, pass };
  }

  return {
    rest,
    newRepository,
    people: boardsAs(sandbox.api, "author"),
    owner: boardsAs(sandbox.api, "admin"),
  };
}
