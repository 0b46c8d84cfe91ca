import { Arguments, type Syntax } from "../arguments.js";
import type { BuiltInRule, Effect, Part } from "../effects.js";
import { DOWNLOADED, isKnown, UNKNOWN } from "../marks.js";
import { throughAliases } from "../paths/aliases.js";
import { absolute } from "../paths/spelling.js";
import { TooComplex } from "./budget.js";
import type { Session, Shell } from "./session.js";

/** No system takes a longer path. */
const LONGEST_PATH = 4_096;
const STEPS_PER_NAME = 8;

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

  /** As the program sees it, which in a container is not as this machine does. */
  pathOf(typed: string): string {
    if (this.shell.cwd.length > LONGEST_PATH) {
      throw new TooComplex();
    }
    return absolute(this.shell.cwd, typed.slice(0, LONGEST_PATH));
  }

  realPathOf(typed: string): string {
    const path = this.#locate(typed);
    return isKnown(path) ? this.session.surroundings.realPath(path) : path;
  }

  kindOf(typed: string): "file" | "folder" | null {
    return this.session.surroundings.kindOf(this.#locate(typed));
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
    return files.size === 0
      ? null
      : (files.get(surroundings.realPath(this.#locate(typed))) ?? null);
  }

  read(paths: readonly string[], recursive = false): void {
    for (const typed of paths.filter((each) => each !== "" && each !== "-")) {
      this.#note({ kind: "read", path: this.#locate(typed), recursive });
    }
  }

  write(paths: readonly string[], content: string | null = null, appends = false): void {
    const { files, surroundings } = this.session;
    for (const typed of paths.filter((each) => each !== "" && each !== "-")) {
      const path = this.#locate(typed);
      this.session.budget.carry(content ?? "");
      const earlier = appends ? (this.contentOf(typed) ?? "") : "";
      this.#note({ kind: "write", path, content, appends });
      if (content !== null) {
        files.set(surroundings.realPath(path), earlier + content);
      }
    }
  }

  alter(paths: readonly string[], recursive: boolean): void {
    for (const typed of paths.filter(Boolean)) {
      this.#note({ kind: "alter", path: this.#locate(typed, false), recursive });
    }
  }

  delete(paths: readonly string[], recursive: boolean): void {
    for (const typed of paths.filter(Boolean)) {
      this.#note({ kind: "delete", path: this.#locate(typed, false), recursive });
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
    return this.#launcher.script(source, shell, stdin);
  }

  /** Says that it does nothing but run what gave this output. */
  delegate(output: string): void {
    this.#part.delegates = true;
    this.output = output;
  }

  /** `follow` is false for what acts on a link itself. Each name in a path costs a look at the disk. */
  #locate(typed: string, follow = true): string {
    const { budget, links } = this.session;
    const path = throughAliases(this.pathOf(typed), this.shell.mounts);
    budget.spend(path.split("/").length * STEPS_PER_NAME + links.length);
    return throughAliases(path, follow ? links : links.filter(({ name }) => name !== path));
  }

  #note(effect: Effect): void {
    this.#part.effects.push(effect);
  }
}
