import { UNKNOWN } from "../marks.js";
import type { Invocation, Program } from "../shell/invocation.js";
import { type Shell, setVariable, subshell } from "../shell/session.js";
import { ENVIRONMENT } from "./printers.js";

function moveTo(call: Invocation, target: string | undefined): void {
  const { shell } = call;
  shell.variables.set("OLDPWD", shell.cwd);
  shell.cwd = call.pathOf(target ?? UNKNOWN);
  call.output = "";
}

function cd(call: Invocation): void {
  const { variables } = call.shell;
  const [typed = variables.get("HOME")] = call.parse().operands;
  moveTo(call, typed === "-" ? variables.get("OLDPWD") : typed);
}

function pushd(call: Invocation): void {
  call.shell.pushed = [...call.shell.pushed, call.shell.cwd];
  cd(call);
}

function popd(call: Invocation): void {
  moveTo(call, call.shell.pushed.at(-1));
  call.shell.pushed = call.shell.pushed.slice(0, -1);
}

export function assign(shell: Shell, word: string): boolean {
  const { name, value = "" } = /^(?<name>[A-Za-z_]\w*)=(?<value>.*)$/s.exec(word)?.groups ?? {};
  if (name !== undefined) {
    setVariable(shell, name, value);
  }
  return name !== undefined;
}

function declare(call: Invocation): void {
  for (const word of call.words) {
    assign(call.shell, word);
  }
  call.output = call.parse().operands.length === 0 ? ENVIRONMENT : "";
}

function mapfile(call: Invocation): void {
  const [name = "MAPFILE"] = call.parse({ valued: "-d -n -O -s -u" }).operands;
  setVariable(call.shell, name, (call.stdin ?? UNKNOWN).trim().replaceAll("\n", " "));
  call.output = "";
}

function read(call: Invocation): void {
  const names = call.parse({ valued: "-d -n -N -p -t -u -a" }).operands;
  const [line = UNKNOWN] = call.stdin?.split("\n", 1) ?? [];
  for (const name of names) {
    setVariable(call.shell, name, names.length === 1 ? line : UNKNOWN);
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
  cd,
  pushd,
  popd,
  "mapfile readarray": mapfile,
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
    call.output = call.words.length === 0 ? ENVIRONMENT : "";
  },
  unset: (call) => {
    for (const name of call.parse().operands) {
      setVariable(call.shell, name, "");
    }
  },
  // These look at names and sizes, never at what a file holds.
  ": true false test [ sleep wait exit return shift type hash compgen stat file du df wc tree lsof man tldr eza exa lsd namei getfacl venv virtualenv proofgate":
    (call) => {
      call.output = UNKNOWN;
    },
};
