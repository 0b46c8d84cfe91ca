import { accessSync, constants, existsSync, readFileSync, writeSync } from "node:fs";
import { runInThisContext, Script } from "node:vm";
import { messageOf } from "../../model/user-error.js";
import type * as Parse from "../policy/parse.js";
import { ifWritable, replaceFile } from "../state/folder.js";
import type * as Hook from "./hook.js";

/*
 * The entry of the bundled bin. It runs before every tool call, so it compiles as little as it can:
 * the hook comes from V8's code cache, and the configuration's parser stays packed until it is needed.
 * scripts/build-guard.mjs defines these three.
 */
declare const BUILD: string;
declare const HOOK_SOURCE: string;
declare const PACKED_PARSER: string;

/** Shorter than any host's timeout, since most hosts let a call through when a hook is late. */
const DEADLINE_MS = 20_000;

/** It lies beside the bin, where only those who could change the bin itself can write. */
const CODE_CACHE = `${__dirname}/proofgate-guard.${BUILD}.${process.arch}.${process.version}.cache`;

function exportsOf<Exports>(script: Script): Exports {
  const module = { exports: {} };
  script.runInThisContext()(module, require);
  // The build wraps each bundle in a function that fills `module.exports`.
  return module.exports as Exports;
}

function unpackParser(): typeof Parse {
  const { inflateSync } = process.getBuiltinModule("node:zlib");
  return exportsOf(new Script(inflateSync(Buffer.from(PACKED_PARSER, "base64")).toString()));
}

/** A timer can't interrupt code that never yields, and a script's timeout can. */
function withinDeadline(work: () => void): void {
  Reflect.set(globalThis, "proofgateGuard", work);
  runInThisContext("proofgateGuard()", { timeout: DEADLINE_MS });
}

function main(): void {
  const cachedData = existsSync(CODE_CACHE) ? readFileSync(CODE_CACHE) : undefined;
  const script = new Script(HOOK_SOURCE, { filename: "proofgate-guard", cachedData });
  const hook = exportsOf<typeof Hook>(script);
  let parser: typeof Parse | undefined;
  withinDeadline(() =>
    hook.runHook(process.argv.slice(2), {
      build: BUILD,
      parse: (source, file) => {
        parser ??= unpackParser();
        return parser.parsePolicyFile(source, file);
      },
    }),
  );
  if (cachedData === undefined || script.cachedDataRejected) {
    ifWritable(() => {
      accessSync(__dirname, constants.W_OK);
      hook.warmUp();
      replaceFile(CODE_CACHE, script.createCachedData(), 0o644);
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
