import { writeSync } from "node:fs";
import { UserError } from "../../model/user-error.js";
import { decide } from "../../rules/guard/policy/decide.js";
import { mergePolicies } from "../../rules/guard/policy/policy.js";
import { answer } from "../answer.js";
import { HOST_NAMES, type HostName, isHostName } from "../hosts/host.js";
import type { Parser } from "../policy/load.js";
import { surroundingsAt } from "../surroundings.js";
import { pause, readInput, unlessBusy } from "./input.js";

const USAGE = `Usage: proofgate-guard [--host ${HOST_NAMES.join("|")}]

A coding agent's hook. It reads the host's JSON on standard input, and answers in the host's form.
\`proofgate guard install\` registers it. The default host is claude.

Example:
  echo '{"tool_name":"Bash","tool_input":{"command":"git reset --hard"}}' | proofgate-guard`;

export function runHook(args: readonly string[], parser: Parser): void {
  if (args.includes("--help") || args.includes("-h")) {
    print(USAGE);
    return;
  }
  const reply = answer({
    host: hostIn(args),
    env: process.env,
    cwd: process.cwd(),
    parser,
    readInput,
  });
  if (reply !== null) {
    print(JSON.stringify(reply));
  }
}

/** Has V8 compile what an ordinary call needs, before that code is kept. The line is only judged. */
export function warmUp(): void {
  const command =
    'cd src && git status -s | head -n 5; npm test > "$TMPDIR/a" 2>&1; rm -r b; cat c';
  const where = surroundingsAt(process.cwd(), null, process.env);
  decide(
    { tool: "Bash", input: { command } },
    { policy: mergePolicies(null, null), lock: null, where },
  );
}

function hostIn(args: readonly string[]): HostName {
  const [flag = "--host", name = "claude", ...rest] = args.flatMap((word) => word.split("="));
  if (flag !== "--host" || !isHostName(name) || rest.length > 0 || args.at(-1) === "--host") {
    throw new UserError(`The only option is --host, with one of ${HOST_NAMES.join(", ")}.`);
  }
  return name;
}

/** `process.stdout` would load Node's streams. */
function print(line: string): void {
  let rest = Buffer.from(`${line}\n`);
  while (rest.length > 0) {
    const written = unlessBusy(() => writeSync(1, rest));
    if (written === null) {
      pause();
    }
    rest = rest.subarray(written ?? 0);
  }
}
