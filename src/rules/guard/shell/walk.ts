import {
  type Assignment,
  type Command,
  type For,
  forEachChild,
  type ParsedScript,
  parse,
  type Redirection,
  type Function as ShellFunction,
  type SyntaxNode,
  type While,
} from "unbash";
import type { Part } from "../effects.js";
import { UNKNOWN } from "../marks.js";
import { baseName } from "../paths/spelling.js";
import { runProgram } from "../programs/catalog.js";
import { Branches, otherShells } from "./branches.js";
import { parsingCost, TooComplex } from "./budget.js";
import { type Expander, expandValue, expandWord } from "./expand.js";
import { Invocation, type Launcher } from "./invocation.js";
import { withRedirects } from "./redirect.js";
import { type Session, type Shell, setVariable, subshell } from "./session.js";

const STEPS_PER_COMMAND = 5;
const MOST_TURNS = 1_000;

/** The one place that knows the parser. It follows every branch, and runs nothing. */
export class Walker implements Launcher {
  readonly #session: Session;

  constructor(session: Session) {
    this.#session = session;
  }

  script(source: string, shell: Shell, stdin: string | null): string {
    this.#session.budget.spend(parsingCost(source));
    const tree = parse(source);
    return this.#deeper(() => this.visit(tree, shell, stdin));
  }

  command(words: readonly string[], shell: Shell, stdin: string | null): string {
    const { budget } = this.#session;
    budget.spend(STEPS_PER_COMMAND + words.length + costOf(shell));
    budget.carry(words.join(" ") + stdin);
    const [typed = "", ...rest] = words;
    const defined = shell.functions.get(typed);
    if (defined !== undefined && !this.#session.calling.has(defined)) {
      return this.call(defined, { ...shell, positional: rest }, stdin);
    }
    const call = this.#invocation([programName(typed), ...rest], shell, stdin);
    this.#deeper(() => runProgram(call, typed));
    return budget.carry(call.output);
  }

  call(defined: ShellFunction, shell: Shell, stdin: string | null): string {
    const { calling, uncalled } = this.#session;
    uncalled.delete(defined);
    calling.add(defined);
    const output = this.#deeper(() => this.visit(defined.body, shell, stdin));
    calling.delete(defined);
    return output;
  }

  /** Gives what the node prints. */
  visit(node: SyntaxNode, shell: Shell, stdin: string | null): string {
    this.#session.budget.spend(1 + costOf(shell));
    switch (node.type) {
      case "Command":
        return this.#inEveryShell(node, shell, stdin);
      case "If":
      case "Case":
      case "AndOr":
        return this.#branches(node, shell, stdin);
      case "Redirected":
        return this.#redirected(node.redirects, shell, stdin, (input) =>
          this.visit(node.command, shell, input),
        );
      case "Pipeline":
        return this.#pipeline(node.commands, shell, stdin);
      case "Subshell":
        return this.visit(node.body, subshell(shell), stdin);
      case "For":
        return this.#for(node, shell, stdin);
      case "While":
        return this.#while(node, shell, stdin);
      case "Function":
        shell.functions.set(node.name.value, node);
        this.#session.uncalled.set(node, shell);
        return "";
      case "Word":
        expandWord(node, this.#expander(shell));
        return "";
      case "Script":
        this.#reportErrors(node, shell);
        return this.#children(node, shell, stdin);
      default:
        return this.#children(node, shell, stdin);
    }
  }

  #children(node: SyntaxNode, shell: Shell, stdin: string | null): string {
    let output = "";
    forEachChild(node, (child) => {
      output += this.visit(child, shell, stdin);
    });
    return output;
  }

  #branches(node: SyntaxNode, shell: Shell, stdin: string | null): string {
    // In `a && b && c`, what `a` sets always holds, and `c` runs only after `b`.
    if (node.type === "AndOr" && node.commands.length > 2 && !node.operators.includes("||")) {
      return this.#children(node, shell, stdin);
    }
    const branches = new Branches(shell);
    let output = "";
    let isFirst = true;
    forEachChild(node, (child) => {
      const visit = (): string => this.visit(child, shell, stdin);
      output += isFirst ? visit() : branches.follow(visit);
      isFirst = false;
    });
    branches.join();
    return output;
  }

  #inEveryShell(node: Command, shell: Shell, stdin: string | null): string {
    const mentions = (name: string): boolean =>
      node.args.some(({ text }) => text.includes(`$${name}`) || text.includes(`\${${name}`));
    for (const other of otherShells(shell, mentions)) {
      this.#simple(node, other, stdin);
    }
    return this.#simple(node, shell, stdin);
  }

  /** The parser never throws, and each nested script keeps its own errors. */
  #reportErrors({ errors }: ParsedScript, shell: Shell): void {
    const [error] = errors ?? [];
    if (error !== undefined) {
      const what = `The command can't be parsed: ${error.message}.`;
      this.#invocation([], shell, null).stop("unreadable", what, "ask");
    }
  }

  #pipeline(commands: readonly SyntaxNode[], shell: Shell, stdin: string | null): string {
    const names = [...this.#session.calling].map(({ name }) => name.value);
    const ownCalls = commands.filter(
      (each) => each.type === "Command" && names.includes(each.name?.value ?? ""),
    );
    if (ownCalls.length > 1) {
      this.#invocation([], shell, null).stop(
        "deletion",
        "It is a fork bomb, which freezes the machine.",
      );
    }
    let flowing = stdin;
    for (const command of commands) {
      flowing = this.visit(command, commands.length > 1 ? subshell(shell) : shell, flowing);
    }
    return flowing ?? "";
  }

  #for({ name, wordlist, body }: For, shell: Shell, stdin: string | null): string {
    const expander = this.#expander(shell);
    const values = wordlist?.flatMap((word) => expandWord(word, expander)) ?? shell.positional;
    // Numbers differ in nothing that a rule looks at, so one stands for them all.
    const distinct = new Map(values.map((value) => [/^\d+$/.test(value) ? "0" : value, value]));
    return this.#turns([...distinct.values()], (value) => {
      setVariable(shell, name.value, value);
      return this.visit(body, shell, stdin);
    });
  }

  #while({ clause, body }: While, shell: Shell, stdin: string | null): string {
    const lines = this.#session.budget.carry(stdin ?? "").split("\n");
    return this.#turns(lines.filter(Boolean), (line) => {
      return this.visit(clause, shell, line) + this.visit(body, shell, null);
    });
  }

  /** A loop over nothing that is known is still judged once. */
  #turns(values: readonly string[], turn: (value: string) => string): string {
    if (values.length > MOST_TURNS) {
      throw new TooComplex();
    }
    return (values.length === 0 ? [UNKNOWN] : values).map(turn).join("");
  }

  #simple(node: Command, shell: Shell, stdin: string | null): string {
    const expander = this.#expander(shell, stdin);
    const assigned = node.prefix.flatMap((each) =>
      each.type === "Assignment" ? [assignment(each, expander)] : [],
    );
    const words = [...(node.name ? [node.name] : []), ...node.args].flatMap((each) => {
      return each.type === "Word"
        ? expandWord(each, expander)
        : [assignment(each, expander).join("=")];
    });
    // Before a command, an assignment is for that command alone. What `IFS= read` sets must last.
    const isOwn = words.length > 0 && assigned.length > 0 && words[0] !== "read";
    const own = isOwn ? subshell(shell) : shell;
    for (const [name, value] of assigned) {
      setVariable(own, name, value);
    }
    return this.#redirected(node.redirects, shell, stdin, (input) => {
      // `$(<file)` prints the file.
      return words.length === 0
        ? (input !== stdin && input) || ""
        : this.command(words, own, input);
    });
  }

  #redirected(
    redirects: readonly Redirection[],
    shell: Shell,
    stdin: string | null,
    run: (stdin: string | null) => string,
  ): string {
    if (redirects.length === 0) {
      return run(stdin);
    }
    const files = this.#invocation([], shell, stdin);
    return withRedirects(redirects, files, this.#expander(shell), run);
  }

  #expander(shell: Shell, stdin: string | null = null): Expander {
    return {
      shell,
      budget: this.#session.budget,
      visit: (node) => this.#deeper(() => this.visit(node, subshell(shell), stdin)),
      pipeFile: (content) => {
        const { files, surroundings } = this.#session;
        const path = `/dev/fd/${1000 + files.size}`;
        files.set(surroundings.realPath(path), content);
        return path;
      },
    };
  }

  /** A part with no words holds what the shell itself does: redirections, and what it can't read. */
  #invocation(words: string[], shell: Shell, stdin: string | null): Invocation {
    const part: Part = { words, effects: [], delegates: false };
    this.#session.parts.push(part);
    return new Invocation(part, { session: this.#session, shell, stdin }, this);
  }

  #deeper<Result>(work: () => Result): Result {
    return this.#session.budget.deeper(work);
  }
}

/** Every subshell copies what its parent has defined. */
function costOf({ variables, functions }: Shell): number {
  return (variables.size + functions.size) / 50;
}

function assignment({ name, value, append }: Assignment, expander: Expander): [string, string] {
  const text =
    value.type === "Word"
      ? expandValue(value, expander)
      : value.elements.flatMap((word) => expandWord(word, expander)).join(" ");
  return [name, append ? (expander.shell.variables.get(name) ?? UNKNOWN) + text : text];
}

function programName(typed: string): string {
  return baseName(typed).replace(/\.(?:exe|cmd)$/i, "");
}
