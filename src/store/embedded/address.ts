import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { readFile, writeFile } from "node:fs/promises";
import { type AddressInfo, createServer } from "node:net";
import { join } from "node:path";
import { sha256 } from "../../model/digest.js";
import { giveToServer, serverCanEnter, sharedTempFolder } from "./account.js";
import { buildOnce } from "./build-once.js";

export const DATABASE_USER = "proofgate";
export const SOCKET_NAME = ".s.PGSQL.5432";
/** macOS has the lowest limit. */
const LONGEST_SOCKET_PATH = 103;

export type Transport = "socket" | "loopback";

/** Where the server listens. Every process works out the same one, before and after a restart. */
export type Address =
  | { transport: "socket"; folder: string }
  | { transport: "loopback"; port: number; password: string };

export async function serverAddress(home: string, transport: Transport): Promise<Address> {
  return transport === "socket"
    ? { transport, folder: socketFolder(home) }
    : { transport, ...(await loopbackLogin(home)) };
}

export function connectionUrl(address: Address): string {
  return address.transport === "socket"
    ? `postgres://${DATABASE_USER}@localhost:5432/postgres?sslmode=disable&host=${encodeURIComponent(address.folder)}`
    : `postgres://${DATABASE_USER}:${address.password}@127.0.0.1:${address.port}/postgres?sslmode=disable`;
}

/** The socket asks for no password, so its folder is closed to other users. */
function socketFolder(home: string): string {
  const data = join(home, "data");
  const fits = Buffer.byteLength(join(data, SOCKET_NAME)) <= LONGEST_SOCKET_PATH;
  const needsNoQuoting = /^[\w./-]+$/.test(data);
  return fits && needsNoQuoting && serverCanEnter(home)
    ? data
    : sharedTempFolder(`proofgate-socket-${sha256(home).slice(0, 16)}`, "server");
}

async function loopbackLogin(home: string): Promise<{ port: number; password: string }> {
  const folder = join(home, "login");
  await buildOnce(folder, async (draft) => {
    await writeFile(join(draft, "port"), String(await freePort()));
    await writeFile(join(draft, "password"), randomBytes(24).toString("hex"), { mode: 0o600 });
    giveToServer(join(draft, "password"));
    giveToServer(draft);
  });
  return {
    port: Number(await readFile(join(folder, "port"), "utf8")),
    password: await readFile(join(folder, "password"), "utf8"),
  };
}

async function freePort(): Promise<number> {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  // A TCP server that listens has an address of this shape.
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), "close");
  return port;
}
