import { judgeCode } from "../code/judge.js";
import { DOWNLOADED } from "../marks.js";
import { baseName } from "../paths/spelling.js";
import type { Invocation, Program } from "../shell/invocation.js";
import { unmodelled } from "./unmodelled.js";

interface Interpreter {
  /** The options that give code. */
  code: string;
  valued?: string;
  /** The option that names a module to run as a program. */
  module?: string;
  /** Options with which it only checks the syntax. */
  idle?: string;
}

function interpreter({ code, valued = "", module, idle }: Interpreter): Program {
  return (call) => {
    const named = module === undefined ? -1 : call.words.indexOf(module);
    if (named !== -1 && call.words.slice(0, named).every((word) => word.startsWith("-"))) {
      call.delegate(call.start(call.words.slice(named + 1)));
      return;
    }
    // Perl's and Ruby's `-i.bak` carries a suffix, not more options.
    const words = call.words.map((word) => word.replace(/^(-[0-9anplw]*i)\..*$/, "$1"));
    const args = call.parse({ valued: `${code} ${valued}`, stopsAtOperand: true }, words);
    if (idle !== undefined && args.has(idle)) {
      return;
    }
    const inline = args.values(code).join("\n");
    if (inline === "") {
      runScriptFile(call, args.operands);
      return;
    }
    judgeCode(call, inline, args.operands);
    if (/^(?:perl|ruby)/.test(call.name) && args.has("-i")) {
      call.write(args.operands, inline, true);
    } else {
      call.read(args.operands);
    }
  };
}

function runScriptFile(call: Invocation, [file = "-", ...words]: readonly string[]): void {
  const content = /^https?:\/\//.test(file) ? DOWNLOADED : call.contentOf(file);
  if (content !== null) {
    judgeCode(call, content, words);
  } else if (/^(?:manage\.py|setup\.py|artisan|console|rails)$/.test(baseName(file))) {
    // A framework's own command line, which the tables know by the script's name.
    call.start([baseName(file), ...words]);
  } else {
    unmodelled(call);
  }
}

/** Deno and Bun take a subcommand first. */
function runtime(call: Invocation): void {
  const args = call.parse({ valued: "-e --eval -p --print --config --env-file" });
  const [subcommand = "", ...rest] = args.operands;
  const inline = subcommand === "eval" ? rest[0] : args.value("-e --eval -p --print");
  if (inline !== undefined) {
    judgeCode(call, inline, []);
  } else if (subcommand === "x") {
    call.delegate(call.start(["npx", ...call.words.slice(1)]));
  } else if (subcommand === "run" || /^-$|[./]/.test(subcommand)) {
    runScriptFile(call, subcommand === "run" ? rest : args.operands);
  }
}

export const INTERPRETERS: Record<string, Program> = {
  "python pypy py": interpreter({ code: "-c", valued: "-W -X", module: "-m" }),
  "node nodejs tsx ts-node zx": interpreter({
    code: "-e --eval -p --print -pe",
    valued: "-r --require --import --loader --env-file --input-type",
    idle: "--check -c --version -v",
  }),
  ruby: interpreter({ code: "-e", valued: "-r -I", idle: "-c" }),
  perl: interpreter({ code: "-e -E", valued: "-M -I", idle: "-c" }),
  php: interpreter({ code: "-r", valued: "-d", idle: "-l" }),
  "lua Rscript osascript julia": interpreter({ code: "-e" }),
  "deno bun": runtime,
};
