import { pino } from "pino";
import { openDatabase } from "../../../src/store/database.js";
import { enqueue } from "../../../src/store/queue/enqueue.js";
import { startWorker } from "../../../src/store/queue/worker.js";

/* A process for tests to kill: it opens the embedded server, and hangs in the middle of a job. */

const log = pino({ level: "silent" });
const database = await openDatabase({
  databaseUrl: undefined,
  dataDir: process.argv[2] ?? "",
  log,
});
await enqueue(database.db, [{ kind: "pull", installation_id: 1, repository_id: 1, id: "cut off" }]);
await startWorker(database, {
  concurrency: 1,
  log,
  handle: () => new Promise(() => console.log("working")),
  onParked: () => undefined,
});
