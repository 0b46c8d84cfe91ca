import { EXIT, printError } from "./output.js";

/** Under the 30 seconds that Kubernetes allows. Jobs that are cut off resume at the next start. */
const SHUTDOWN_MS = 25_000;

/** Later signals are ignored: npm passes on the Ctrl-C that the terminal has already sent. */
export function stopSignal(): Promise<null> {
  return new Promise((resolve) => {
    function stop(): void {
      setTimeout(giveUp, SHUTDOWN_MS).unref();
      resolve(null);
    }
    process.on("SIGTERM", stop).on("SIGINT", stop).on("SIGHUP", stop);
  });
}

function giveUp(): void {
  printError("Proofgate did not stop in time. Its unfinished jobs resume at the next start.");
  process.exit(EXIT.failed);
}
