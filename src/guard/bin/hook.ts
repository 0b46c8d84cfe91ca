import { writeSync } from "node:fs";
import { UserError } from "../../model/user-error.js";
import { answer } from "../answer.js";
import { HOST_NAMES, type HostName, isHostName } from "../hosts/host.js";
import type { Parser } from "../policy/load.js";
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

/** Has V8 compile what ordinary calls need, before that code is kept. They are only judged. */
export function warmUp(parser: Parser): void {
  // No such folder can exist, so nothing is read from it or logged in it.
  const cwd = "/dev/null/project";
  const calls = [
    { tool_name: "Bash", tool_input: { command: 'git status && npm test "a" 2>&1 | tail -n 5' } },
    { tool_name: "Edit", tool_input: { file_path: "a", new_string: "b" } },
  ];
  for (const call of calls) {
    const input = JSON.stringify({ hook_event_name: "PreToolUse", ...call });
    answer({
      host: "claude",
      env: { HOME: "/dev/null/home" },
      cwd,
      parser,
      readInput: () => input,
    });
  }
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
