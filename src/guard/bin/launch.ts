import {
  accessSync,
  closeSync,
  constants,
  fstatSync,
  openSync,
  readFileSync,
  readSync,
  writeSync,
} from "node:fs";
import { runInThisContext, Script } from "node:vm";
import { messageOf } from "../../model/user-error.js";
import type { Parser } from "../policy/load.js";
import type * as Parse from "../policy/parse.js";
import { ifWritable, replaceFile } from "../state/files.js";
import type * as Hook from "./hook.js";

/*
 * The entry of the bundled bin. It runs before every tool call, so it compiles as little as it can.
 * The hook and the configuration's parser are packed into the bin's last two lines, as comments,
 * which V8 skips fastest. The hook is unpacked once and kept with its compiled code; the parser is
 * unpacked only when a configuration file has changed. scripts/build-guard.mjs defines these two.
 */
declare const BUILD: string;
declare const HOOK_BYTES: number;

/** The build wraps each part in a function that fills `module.exports`. */
const OPENING = "(function (module, require) {";

/** Shorter than any host's timeout, since most hosts let a call through when a hook is late. */
const DEADLINE_MS = 20_000;

/** It lies beside the bin, where only those who could change the bin itself can write. */
const CODE_CACHE = `${__dirname}/proofgate-guard.${BUILD}.${process.arch}.${process.version}.cache`;

function exportsOf<Exports>(script: Script): Exports {
  const module = { exports: {} };
  script.runInThisContext()(module, require);
  // The build decides what it holds, and no compiler sees that.
  return module.exports as Exports;
}

function unpack(part: "hook" | "parser"): string {
  const { brotliDecompressSync } = process.getBuiltinModule("node:zlib");
  const lines = readFileSync(__filename, "latin1").trimEnd().split("\n");
  const line = lines.at(part === "hook" ? -2 : -1) ?? "";
  return brotliDecompressSync(Buffer.from(line.slice("//".length), "base64")).toString();
}

/** The cache holds V8's code, and then the source that it is for. */
function readCache(): { source: string; cachedData: Buffer } | null {
  let file: number;
  try {
    file = openSync(CODE_CACHE, "r");
  } catch {
    return null;
  }
  const codeBytes = Math.max(0, fstatSync(file).size - HOOK_BYTES);
  // Touching fresh memory is most of what a read costs, so one buffer serves for both.
  const buffer = Buffer.allocUnsafeSlow(Math.max(codeBytes, HOOK_BYTES));
  const source = buffer.toString("latin1", 0, readSync(file, buffer, 0, HOOK_BYTES, codeBytes));
  const cachedData = buffer.subarray(0, readSync(file, buffer, 0, codeBytes, 0));
  closeSync(file);
  return codeBytes > 0 && source.startsWith(OPENING) ? { source, cachedData } : null;
}

/** A timer can't interrupt code that never yields, and a script's timeout can. */
function withinDeadline(work: () => void): void {
  Reflect.set(globalThis, "proofgateGuard", work);
  runInThisContext("proofgateGuard()", { timeout: DEADLINE_MS });
}

function main(): void {
  // A hook gets whichever Node is first on the project's path.
  if (typeof process.getBuiltinModule !== "function") {
    throw new Error(`It needs Node 20.20 or later, and the hook's \`node\` is ${process.version}.`);
  }
  const { source, cachedData } = readCache() ?? { source: unpack("hook"), cachedData: undefined };
  const script = new Script(source, { filename: "proofgate-guard", cachedData });
  const hook = exportsOf<typeof Hook>(script);
  let unpacked: typeof Parse | undefined;
  const parser: Parser = {
    build: BUILD,
    parse: (text, file) => {
      unpacked ??= exportsOf<typeof Parse>(new Script(unpack("parser")));
      return unpacked.parsePolicyFile(text, file);
    },
  };
  withinDeadline(() => hook.runHook(process.argv.slice(2), parser));
  if (cachedData === undefined || script.cachedDataRejected) {
    ifWritable(() => {
      accessSync(__dirname, constants.W_OK);
      hook.warmUp(parser);
      replaceFile(
        CODE_CACHE,
        Buffer.concat([script.createCachedData(), Buffer.from(source)]),
        0o644,
      );
    });
  }
}

try {
  main();
} catch (error) {
  // Exit code 2 with a reason is the one failure that blocks the call on every host.
  process.exitCode = 2;
  writeSync(2, `Proofgate guard could not judge this call: ${messageOf(error)}\n`);
}
// All is written by now. Left to end by itself, Node would first collect its garbage.
process.exit();
