import type { LogLine } from "./records.js";

const MAX_STEP_CHARACTERS = 2_000_000;

const COMMAND = /^::(?<name>[^\s:]+)(?: (?<properties>.*?))?::(?<value>.*)$/;

/** A job's log. It hides secrets, and obeys the workflow commands that steps print. */
export class JobLog {
  readonly #masks = new Set<string>();
  #lines: LogLine[] = [];
  #characters = 0;
  #resumeCommand: string | null = null;

  /** What is written from now on goes into `lines`. */
  beginStep(lines: LogLine[]): void {
    this.#lines = lines;
    this.#characters = 0;
    this.#resumeCommand = null;
  }

  addMask(secret: string): void {
    for (const line of secret.split(/[\r\n]/).filter((part) => part.trim() !== "")) {
      this.#masks.add(line.trim());
    }
  }

  mask(text: string): string {
    return [...this.#masks]
      .sort((a, b) => b.length - a.length)
      .reduce((masked, secret) => masked.replaceAll(secret, "***"), text);
  }

  write(kind: LogLine["kind"], text: string): void {
    const wasFull = this.#characters > MAX_STEP_CHARACTERS;
    this.#characters += text.length + 1;
    if (this.#characters <= MAX_STEP_CHARACTERS) {
      this.#lines.push({ kind, text: this.mask(text) });
    } else if (!wasFull) {
      this.#lines.push({ kind: "warning", text: "The rest of this step's log was not kept." });
    }
  }

  /** Takes a line that a step's process printed. */
  readOutput(line: string): void {
    const { name, value = "" } = COMMAND.exec(line.trimStart())?.groups ?? {};
    if (name === this.#resumeCommand) {
      this.#resumeCommand = null;
    } else if (name === undefined || this.#resumeCommand !== null || !this.#obey(name, value)) {
      this.write("output", line);
    }
  }

  #obey(name: string, escaped: string): boolean {
    const value = escaped.replaceAll("%0D", "\r").replaceAll("%0A", "\n").replaceAll("%25", "%");
    switch (name) {
      case "add-mask":
        this.addMask(value);
        return true;
      case "stop-commands":
        this.#resumeCommand = value;
        return true;
      case "error":
      case "warning":
      case "notice":
        this.write(name, value);
        return true;
      case "group":
        this.write("heading", value);
        return true;
      default:
        return ["endgroup", "debug", "echo"].includes(name);
    }
  }
}
