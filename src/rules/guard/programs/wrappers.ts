import type { Arguments } from "../arguments.js";
import type { Invocation, Program } from "../shell/invocation.js";
import { subshell } from "../shell/session.js";
import { assign } from "./builtins.js";
import { ENVIRONMENT } from "./printers.js";

interface Wrapper {
  /** Its options that take a value. */
  valued?: string;
  /** How many operands of its own come before the command. */
  skips?: number;
  /** The option that names the folder to run in. */
  folder?: string;
  /** The option that gives a line of shell in place of a command. */
  script?: string;
  /** Options with which it runs nothing. */
  idle?: string;
  /** It hands its words to a shell as one line. */
  joins?: boolean;
}

/** Runs the command among a program's operands, after any `NAME=value`. */
export function runWrapped(
  call: Invocation,
  words: readonly string[],
  wrapper: Wrapper = {},
): void {
  const args = call.parse({ valued: valuedOf(wrapper), stopsAtOperand: true }, words);
  if (wrapper.idle !== undefined && args.has(wrapper.idle)) {
    call.output = `/usr/bin/${args.operands[0] ?? ""}`;
    return;
  }
  call.shell = subshell(call.shell);
  call.workIn(wrapper.folder === undefined ? undefined : args.value(wrapper.folder));
  const rest = commandIn(call, args, wrapper);
  const script = scriptOf(call, args, rest, wrapper);
  call.delegate(script === undefined ? call.start(rest) : call.startScript(script, call.shell));
}

function valuedOf({ valued, folder, script }: Wrapper): string {
  return [valued, folder, script].filter(Boolean).join(" ");
}

function commandIn(call: Invocation, args: Arguments, { skips = 0 }: Wrapper): string[] {
  const rest = args.operands.slice(skips);
  const start = rest.findIndex(
    (word) => word !== "--" && word !== "-" && !assign(call.shell, word),
  );
  return start === -1 ? [] : rest.slice(start);
}

function scriptOf(
  call: Invocation,
  args: Arguments,
  rest: string[],
  wrapper: Wrapper,
): string | undefined {
  if (wrapper.script === undefined) {
    return wrapper.joins ? rest.join(" ") : undefined;
  }
  const given = args.value(wrapper.script);
  if (given !== undefined) {
    return call.name === "env" ? [given, ...rest].join(" ") : given;
  }
  // `flock FILE -c LINE` and `su USER -c LINE` put the option after an operand.
  return rest[0]?.startsWith("-")
    ? call.parse({ valued: wrapper.script }, rest).value(wrapper.script)
    : undefined;
}

const DESCRIBED: Record<string, Wrapper> = {
  "nohup setsid builtin noglob busybox toybox caffeinate unbuffer chronic cross-env shx rtk proxychains valgrind":
    {},
  command: { idle: "-v -V" },
  exec: { valued: "-a" },
  time: { valued: "-f --format -o --output" },
  "timeout gtimeout": { valued: "-s --signal -k --kill-after", skips: 1 },
  "nice ionice": { valued: "-n --adjustment -c --class -p" },
  stdbuf: { valued: "-i -o -e" },
  "strace ltrace": { valued: "-e -o -p -s -u -E" },
  "chroot taskset chrt gosu su-exec": { skips: 1 },
  "flock su runuser": { valued: "-w --timeout -E -s --shell", skips: 1, script: "-c --command" },
  script: { script: "-c --command" },
  "nix-shell": { valued: "-p", script: "--run --command" },
  watch: { valued: "-n --interval", joins: true },
  "xvfb-run": { valued: "-n -s -e -f --server-args" },
};

function sudo(call: Invocation): void {
  const valued = "-u --user -g --group -h --host -p --prompt -C -r -t -T -U";
  const args = call.parse({ valued, stopsAtOperand: true });
  if (args.has("-e --edit") || call.name === "sudoedit") {
    call.write(args.operands);
  } else if (args.has("-s -i --shell --login") && args.operands.length === 0) {
    call.delegate(call.start(["sh"]));
  } else {
    runWrapped(call, call.words, { valued, folder: "-D --chdir", idle: "-l --list" });
  }
}

function env(call: Invocation): void {
  const wrapper = { valued: "-u --unset", folder: "-C --chdir", script: "-S --split-string" };
  runWrapped(call, call.words, wrapper);
  if (call.words.length === 0) {
    call.output = ENVIRONMENT;
  }
}

function dotenv(call: Invocation): void {
  runWrapped(call, call.words, { valued: "-e -f -c -v --file --env-file" });
  const isListing = call.output === ENVIRONMENT || /^(?:list|get)$/.test(call.words[0] ?? "");
  call.read(isListing ? [".env"] : []);
}

export const WRAPPERS: Record<string, Program> = {
  ...Object.fromEntries(
    Object.entries(DESCRIBED).map(([names, wrapper]): [string, Program] => {
      return [names, (call) => runWrapped(call, call.words, wrapper)];
    }),
  ),
  "sudo sudoedit doas pkexec": sudo,
  env,
  "dotenv dotenv-cli env-cmd": dotenv,
};
