import { existsSync } from "node:fs";
import { rm } from "node:fs/promises";
import { text } from "node:stream/consumers";

/* A program of its own. Its input ends when the process that started it does, in whatever way. */

const [folder, dataDir] = process.argv.slice(2);
if (folder === undefined || dataDir === undefined) {
  throw new Error("The janitor needs a folder to remove, and the data folder in it.");
}

await text(process.stdin);
try {
  if (existsSync(dataDir)) {
    const { stopAbandonedServer } = await import("../../store/embedded/lease.js");
    await stopAbandonedServer({ dataDir, postgresBin: process.env.PROOFGATE_POSTGRES_BIN });
  }
} finally {
  await rm(folder, { recursive: true, force: true, maxRetries: 5 });
}
