import { execFile } from "node:child_process";
import { chmodSync, existsSync, mkdirSync, readFileSync, realpathSync, rmSync } from "node:fs";
import { rmdir } from "node:fs/promises";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { messageOf, UserError } from "../../model/user-error.js";
import { giveToServer, serverAccount, serverCanEnter } from "./account.js";
import {
  type Address,
  DATABASE_USER,
  SOCKET_NAME,
  serverAddress,
  type Transport,
} from "./address.js";
import { installedBinaries, prepareBinaries } from "./binaries.js";
import { buildOnce } from "./build-once.js";
import { onlyLooksLikeServer } from "./processes.js";

const LOG_FILE = "server.log";

/** The embedded server's files. */
export interface Cluster {
  data: string;
  programs: string;
  address: Address;
}

export interface ClusterOptions {
  dataDir: string;
  /** An installed PostgreSQL's programs, to run in place of the packaged ones. */
  postgresBin?: string | undefined;
  transport?: Transport;
}

/** Creates the cluster in `dataDir` if it is not there yet. */
export async function prepareCluster(options: ClusterOptions): Promise<Cluster> {
  const { dataDir, postgresBin } = options;
  const transport = options.transport ?? (process.platform === "win32" ? "loopback" : "socket");
  const home = makeHome(dataDir);
  const cluster = {
    data: join(home, "data"),
    programs: postgresBin ? installedBinaries(postgresBin) : await prepareBinaries(home),
    address: await serverAddress(home, transport),
  };
  await buildOnce(cluster.data, (draft) => initialise({ ...cluster, data: draft }));
  return cluster;
}

export async function startCluster(cluster: Cluster): Promise<void> {
  const { address } = cluster;
  const settings =
    address.transport === "socket"
      ? `-c listen_addresses= -c unix_socket_directories=${address.folder}`
      : `-c listen_addresses=127.0.0.1 -c unix_socket_directories= -c port=${address.port}`;
  removeMisleadingLocks(cluster);
  await runProgram(cluster, "pg_ctl", ["start", "--wait", "--log", LOG_FILE, "-o", settings]);
}

/** PostgreSQL opens only the data of its own major version. Null: that is not why it won't start. */
export async function versionProblem(cluster: Cluster): Promise<string | null> {
  const stored = readFileSync(join(cluster.data, "PG_VERSION"), "utf8").trim();
  const banner = await runProgram(cluster, "pg_ctl", ["--version"]).catch(() => "");
  const running = /\d+/.exec(banner)?.[0];
  return running === undefined || running === stored
    ? null
    : `The store in ${cluster.data} was made by PostgreSQL ${stored}, and ${cluster.programs} ` +
        `holds version ${running}. Set PROOFGATE_POSTGRES_BIN to the programs of version ${stored}. ` +
        "To change versions, back up with those, and restore into an empty data folder.";
}

export async function stopCluster(cluster: Cluster): Promise<void> {
  await runProgram(cluster, "pg_ctl", ["stop", "--wait", "--mode=fast"]);
  const { address, data } = cluster;
  if (address.transport === "socket" && address.folder !== data) {
    await rmdir(address.folder).catch(() => null);
  }
}

/** Whether the server in `dataDir` was started and has not stopped in good order. */
export function isStarted(dataDir: string): boolean {
  return existsSync(join(dataDir, "postgres", "data", "postmaster.pid"));
}

/** The last lines of the server's own log, which say why it did not start. */
export function logTail(cluster: Cluster): string {
  const file = join(cluster.data, LOG_FILE);
  return existsSync(file) ? readFileSync(file, "utf8").trim().split("\n").slice(-4).join("\n") : "";
}

function makeHome(dataDir: string): string {
  const home = join(dataDir, "postgres");
  try {
    mkdirSync(home, { recursive: true });
    chmodSync(home, serverAccount() ? 0o711 : 0o700);
    return realpathSync(home);
  } catch (error) {
    throw new UserError(
      `Cannot keep the database in ${dataDir}: ${messageOf(error)}. ` +
        "Set PROOFGATE_DATA_DIR to a folder that this user can write.",
    );
  }
}

async function initialise(draft: Cluster): Promise<void> {
  giveToServer(draft.data);
  const login =
    draft.address.transport === "socket"
      ? ["--auth-local=trust", "--auth-host=reject"]
      : ["--auth=scram-sha-256", `--pwfile=${join("..", "login", "password")}`];
  const options = [`--username=${DATABASE_USER}`, "--encoding=UTF8", "--locale=C", ...login];
  await runProgram(draft, "initdb", options).catch((error: unknown) => {
    throw new UserError(
      `Cannot create the embedded database. Mend the cause below, or set DATABASE_URL.\n${messageOf(error)}`,
    );
  });
}

/** PostgreSQL clears a killed server's locks itself, but only if no process has that id. */
function removeMisleadingLocks({ data, address }: Cluster): void {
  const locks = [join(data, "postmaster.pid")];
  if (address.transport === "socket") {
    locks.push(join(address.folder, `${SOCKET_NAME}.lock`));
  }
  for (const lock of locks.filter((path) => existsSync(path))) {
    if (onlyLooksLikeServer(Number.parseInt(readFileSync(lock, "utf8"), 10))) {
      rmSync(lock, { force: true });
    }
  }
}

async function runProgram(cluster: Cluster, program: string, args: string[]): Promise<string> {
  // The server lives long, and has no use for the App's secrets.
  const { PATH, SystemRoot, ComSpec } = process.env;
  const { stdout } = await promisify(execFile)(join(cluster.programs, program), args, {
    ...serverAccount(),
    cwd: cluster.data,
    env: { PATH, SystemRoot, ComSpec, LC_ALL: "C", TZ: "UTC", PGDATA: pathForServer(cluster.data) },
  });
  return stdout;
}

/**
 * Data under root's home has no path that the server's account may follow. The server is started
 * inside its folder, though, and Linux has a name for that.
 */
function pathForServer(data: string): string {
  if (serverCanEnter(dirname(data))) {
    return data;
  }
  if (process.platform !== "linux") {
    throw new UserError(
      `As root, the database runs as "nobody", who cannot enter ${data}. ` +
        "Run as another user, or set PROOFGATE_DATA_DIR to a folder such as /var/lib/proofgate.",
    );
  }
  return "/proc/self/cwd";
}
