import { Arguments, type Syntax } from "../arguments.js";
import type { BuiltInRule, Effect, Part } from "../effects.js";
import { DOWNLOADED, UNKNOWN } from "../marks.js";
import { absolute } from "../paths/spelling.js";
import type { Session, Shell } from "./session.js";

/** How a program starts others. The walker supplies it, so programs need not know the parser. */
export interface Launcher {
  command(words: readonly string[], shell: Shell, stdin: string | null): string;
  script(source: string, shell: Shell, stdin: string | null): string;
}

/** What one program does with its arguments. */
export type Program = (call: Invocation) => void;

/** One run of a program, through which its model says what it would do. */
export class Invocation {
  readonly name: string;
  readonly words: readonly string[];
  readonly stdin: string | null;
  readonly session: Session;
  shell: Shell;
  /** What it prints. */
  output: string;
  readonly #part: Part;
  readonly #launcher: Launcher;

  constructor(
    part: Part,
    context: { session: Session; shell: Shell; stdin: string | null },
    launcher: Launcher,
  ) {
    [this.name = "", ...this.words] = part.words;
    this.session = context.session;
    this.shell = context.shell;
    this.stdin = context.stdin;
    this.output = context.stdin?.includes(DOWNLOADED) ? DOWNLOADED : UNKNOWN;
    this.#part = part;
    this.#launcher = launcher;
  }

  parse(syntax: Syntax = {}, words: readonly string[] = this.words): Arguments {
    return new Arguments(words, syntax);
  }

  pathOf(typed: string): string {
    return absolute(this.shell.cwd, typed);
  }

  kindOf(typed: string): "file" | "folder" | null {
    return this.session.surroundings.kindOf(this.pathOf(typed));
  }

  /** For `git -C` and its kin: this program works in another folder, and its shell stays put. */
  workIn(folder: string | undefined): void {
    if (folder !== undefined) {
      this.shell = { ...this.shell, cwd: this.pathOf(folder) };
    }
  }

  /** What a file holds, if an earlier part of this call wrote it. */
  contentOf(typed: string): string | null {
    if (typed === "-" || typed === "/dev/stdin") {
      return this.stdin;
    }
    const { files, surroundings } = this.session;
    return files.size === 0 ? null : (files.get(surroundings.realPath(this.pathOf(typed))) ?? null);
  }

  read(paths: readonly string[], recursive = false): void {
    for (const typed of paths.filter((each) => each !== "" && each !== "-")) {
      this.#note({ kind: "read", path: this.pathOf(typed), recursive });
    }
  }

  write(paths: readonly string[], content: string | null = null, appends = false): void {
    const { files, surroundings } = this.session;
    for (const typed of paths.filter((each) => each !== "" && each !== "-")) {
      const path = this.pathOf(typed);
      const earlier = appends ? (this.contentOf(typed) ?? "") : "";
      this.#note({ kind: "write", path, content, appends });
      if (content !== null) {
        files.set(surroundings.realPath(path), earlier + content);
      }
    }
  }

  alter(paths: readonly string[], recursive: boolean): void {
    for (const typed of paths.filter(Boolean)) {
      this.#note({ kind: "alter", path: this.pathOf(typed), recursive });
    }
  }

  delete(paths: readonly string[], recursive: boolean): void {
    for (const typed of paths.filter(Boolean)) {
      this.#note({ kind: "delete", path: this.pathOf(typed), recursive });
    }
  }

  stop(rule: BuiltInRule, what: string, verdict: "deny" | "ask" = "deny"): void {
    this.#note({ kind: "finding", finding: { rule, verdict, what } });
  }

  /** Starts a command on the side, as `find -exec` does. Gives what it prints. */
  start(words: readonly string[], stdin: string | null = this.stdin): string {
    return words.length === 0 ? "" : this.#launcher.command(words, this.shell, stdin);
  }

  startScript(source: string, shell: Shell, stdin: string | null = this.stdin): string {
    if (source.includes(DOWNLOADED)) {
      this.stop("remote-code", "It runs code straight from a download.");
      return UNKNOWN;
    }
    return this.#launcher.script(source, shell, stdin);
  }

  /** Says that it does nothing but run what gave this output. */
  delegate(output: string): void {
    this.#part.delegates = true;
    this.output = output;
  }

  #note(effect: Effect): void {
    this.#part.effects.push(effect);
  }
}
