#!/usr/bin/env node
import { runProgram } from "./program.js";

// A reader that has seen enough (`| head`) closes the pipe, and a terminal may be closed. The command
// still finishes, so that it cleans up after itself and its exit code stays true.
for (const stream of [process.stdout, process.stderr]) {
  stream.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE" && error.code !== "EIO") {
      throw error;
    }
  });
}

process.exitCode = await runProgram(process.argv.slice(2));
