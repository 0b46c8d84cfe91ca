import { isAmong } from "../arguments.js";
import { DOWNLOADED, SECRET, UNKNOWN } from "../marks.js";
import type { Invocation, Program } from "../shell/invocation.js";
import { applyTables, printsToken } from "../tables/apply.js";
import { ARCHIVERS } from "./archives.js";
import { BUILTINS } from "./builtins.js";
import { CLOUD_TOOLS } from "./cloud.js";
import { CONTAINERS } from "./containers.js";
import { DATABASES } from "./databases.js";
import { FILE_TOOLS } from "./files.js";
import { FINDERS } from "./find.js";
import { FORGES } from "./forges.js";
import { git } from "./git.js";
import { INTERPRETERS } from "./interpreters.js";
import { NETWORK } from "./network.js";
import { PATCHERS } from "./patches.js";
import { PRINTERS } from "./printers.js";
import { REWRITERS } from "./rewriters.js";
import { RUNNERS } from "./runners.js";
import { runFile, SHELLS } from "./shells.js";
import { SYSTEM_TOOLS } from "./system.js";
import { TEXT_TOOLS } from "./text.js";
import { unmodelled } from "./unmodelled.js";
import { WRAPPERS } from "./wrappers.js";

/** Each key lists the names, separated by spaces, that one model stands for. */
const MODELS: Record<string, Program>[] = [
  { "git hub": git },
  ARCHIVERS,
  BUILTINS,
  CLOUD_TOOLS,
  CONTAINERS,
  DATABASES,
  FILE_TOOLS,
  FINDERS,
  FORGES,
  INTERPRETERS,
  NETWORK,
  PATCHERS,
  PRINTERS,
  REWRITERS,
  RUNNERS,
  SHELLS,
  SYSTEM_TOOLS,
  TEXT_TOOLS,
  WRAPPERS,
];

function modelOf(name: string): Program | undefined {
  // `python3.12` is `python`, and `mkfs.ext4` is `mkfs`.
  const family = name.replace(
    /^(mkfs|newfs)[._].*|^(python|pypy|ruby|perl|php|pip)[\d.]+$/,
    "$1$2",
  );
  for (const models of MODELS) {
    for (const names in models) {
      if (isAmong(family, names)) {
        return models[names];
      }
    }
  }
  return undefined;
}

/** `typed` is the program as it was named, with any folder. */
export function runProgram(call: Invocation, typed: string): void {
  if (call.name.includes(DOWNLOADED)) {
    call.stop("remote-code", "It runs code straight from a download.");
    return;
  }
  if (typed.includes("/") && call.contentOf(typed) !== null) {
    runFile(call, typed, call.words);
    return;
  }
  if (typed === UNKNOWN && /^[\w/]/.test(call.words[0] ?? "")) {
    // `$SUDO rm …`: a variable that is empty, or names a wrapper.
    call.start(call.words);
    return;
  }
  applyTables(call);
  (modelOf(call.name) ?? unmodelled)(call);
  if (printsToken(call)) {
    call.output = SECRET;
  }
}
