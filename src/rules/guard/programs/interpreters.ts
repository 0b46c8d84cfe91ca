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
    const program = module === undefined ? null : moduleCommand(call.words, module);
    if (program !== null) {
      call.delegate(call.start(program));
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
    const printsValue = call.name.startsWith("node") && args.has("-p --print -pe");
    judgeCode(call, printsValue ? `print(${inline})` : inline, args.operands);
    if (/^(?:perl|ruby)/.test(call.name) && args.has("-i")) {
      call.write(args.operands, inline, true);
    } else {
      call.read(args.operands);
    }
  };
}

/** The module and its arguments, in `python -u -m pip …` or `python -mjson.tool`. */
function moduleCommand(words: readonly string[], option: string): string[] | null {
  const index = words.findIndex((word) => word.startsWith(option) || !word.startsWith("-"));
  const [word = "", ...rest] = index === -1 ? [] : words.slice(index);
  if (!word.startsWith(option)) {
    return null;
  }
  return word === option ? rest : [word.slice(option.length), ...rest];
}

/** `rails runner CODE`, `manage.py shell -c CODE` and `artisan tinker --execute CODE`. */
function framework(call: Invocation): void {
  const args = call.parse({ valued: "-c --command --execute -e --environment" });
  const [subcommand = "", typed] = args.operands;
  if (/^(?:runner|r|console|c|shell|tinker)$/.test(subcommand)) {
    judgeCode(call, args.value("-c --command --execute") ?? typed ?? call.stdin ?? "", []);
  }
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
  "python pypy py": interpreter({
    code: "-c",
    valued: "-W -X",
    module: "-m",
    idle: "-V --version",
  }),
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
  "rails manage.py django-admin artisan": framework,
};
