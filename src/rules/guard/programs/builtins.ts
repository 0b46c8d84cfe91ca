import { UNKNOWN } from "../marks.js";
import type { Invocation, Program } from "../shell/invocation.js";
import { subshell } from "../shell/session.js";

function changeFolder(call: Invocation): void {
  const { shell } = call;
  const [typed] = call.parse().operands;
  const goesBack = typed === "-" || call.name === "popd";
  const target = goesBack ? shell.variables.get("OLDPWD") : (typed ?? shell.variables.get("HOME"));
  shell.variables.set("OLDPWD", shell.cwd);
  shell.cwd = call.pathOf(target ?? UNKNOWN);
  call.output = "";
}

export function assign(variables: Map<string, string>, word: string): boolean {
  const { name, value = "" } = /^(?<name>[A-Za-z_]\w*)=(?<value>.*)$/s.exec(word)?.groups ?? {};
  if (name !== undefined) {
    variables.set(name, value);
  }
  return name !== undefined;
}

function declare(call: Invocation): void {
  for (const word of call.words) {
    assign(call.shell.variables, word);
  }
  call.output = "";
}

function read(call: Invocation): void {
  const names = call.parse({ valued: "-d -n -N -p -t -u -a" }).operands;
  const [line = UNKNOWN] = call.stdin?.split("\n", 1) ?? [];
  for (const name of names) {
    call.shell.variables.set(name, names.length === 1 ? line : UNKNOWN);
  }
  call.output = "";
}

/** The shell runs these later, so they are judged now. */
function deferred(scripts: (call: Invocation) => string[]): Program {
  return (call) => {
    for (const script of scripts(call)) {
      call.startScript(script, subshell(call.shell), null);
    }
    call.output = "";
  };
}

export const BUILTINS: Record<string, Program> = {
  "cd pushd popd": changeFolder,
  "export declare typeset local readonly": declare,
  read,
  trap: deferred((call) =>
    call
      .parse()
      .operands.slice(0, 1)
      .filter((script) => script !== "-"),
  ),
  alias: deferred(({ words }) => words.flatMap((word) => word.split(/=(.*)/s)[1] ?? [])),
  set: (call) => {
    call.shell.positional = call.parse().afterDashes ?? call.shell.positional;
  },
  unset: (call) => {
    for (const name of call.parse().operands) {
      call.shell.variables.set(name, "");
    }
  },
  // These look at names and sizes, never at what a file holds.
  ": true false test [ sleep wait exit return shift type hash stat file du df wc tree readlink lsof man tldr":
    (call) => {
      call.output = UNKNOWN;
    },
};
