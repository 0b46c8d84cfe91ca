import { DOWNLOADED, UNKNOWN } from "../marks.js";
import { baseName } from "../paths/spelling.js";
import type { Invocation, Program } from "../shell/invocation.js";
import { type Shell, subshell } from "../shell/session.js";

/** Runs a file. Only one that this very call wrote can be looked into. */
export function runFile(
  call: Invocation,
  file: string,
  words: readonly string[],
  shell?: Shell,
): void {
  call.read([file]);
  const content = call.contentOf(file);
  const interpreter = /^#!\s*(?:\S*\/env\s+)?(?<program>\S+)/.exec(content ?? "")?.groups?.program;
  if (content === null) {
    // A script that ships with a tool, such as `./gradlew` or `bin/rails`, is judged by its name.
    return;
  }
  if (interpreter !== undefined && !interpreter.endsWith("sh") && !content.includes(DOWNLOADED)) {
    call.start([baseName(interpreter), "-"], content);
    return;
  }
  call.output = call.startScript(
    content,
    shell ?? { ...subshell(call.shell), positional: [...words] },
    null,
  );
}

function shell(call: Invocation): void {
  const words = call.words.map((word) => (word === "+o" ? "-o" : word));
  const args = call.parse({ valued: "-o -O --rcfile --init-file", stopsAtOperand: true }, words);
  const [first, ...rest] = args.operands;
  if (args.has("-n --version --help")) {
    return;
  }
  if (args.has("-c --command")) {
    const own = { ...subshell(call.shell), positional: rest.slice(1) };
    call.delegate(call.startScript(first ?? UNKNOWN, own));
  } else if (first === undefined || first === "-" || args.has("-s")) {
    const own = { ...subshell(call.shell), positional: args.operands };
    call.output = call.startScript(call.stdin ?? "", own, null);
  } else {
    runFile(call, first, rest);
  }
}

/** PowerShell has a grammar of its own. What it shares with a POSIX shell is judged as that. */
function powershell(call: Invocation): void {
  const start = call.words.findIndex((word) => /^-c(?:ommand)?$/i.test(word));
  const script = start === -1 ? (call.stdin ?? "") : call.words.slice(start + 1).join(" ");
  if (
    /\b(?:iex|Invoke-Expression)\b/i.test(script) &&
    /\b(?:iwr|irm|Invoke-(?:Web|Rest)|DownloadString)/i.test(script)
  ) {
    call.stop("remote-code", "It runs code straight from a download.");
    return;
  }
  call.startScript(script, subshell(call.shell), null);
}

function removeItem(call: Invocation): void {
  const args = call.parse({ singleDash: true });
  call.delete(
    args.operands,
    call.words.some((word) => /^-r/i.test(word)),
  );
}

export const SHELLS: Record<string, Program> = {
  "sh bash zsh dash ksh ash mksh fish csh tcsh": shell,
  "pwsh powershell": powershell,
  "Remove-Item": removeItem,
  "iex Invoke-Expression": (call) => call.startScript(call.stdin ?? "", subshell(call.shell), null),
  "source .": (call) => runFile(call, call.words[0] ?? "", [], call.shell),
  eval: (call) => call.delegate(call.startScript(call.words.join(" "), call.shell)),
};
