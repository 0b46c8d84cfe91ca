import { writeSync } from "node:fs";
import { peakMegabytes } from "./usage.js";

// Loaded with `--import` into a measured process, whose parent reads descriptor 3.
process.on("exit", () => writeSync(3, String(peakMegabytes(process.pid))));
