import picocolors from "picocolors";

export const EXIT = {
  ok: 0,
  /** FAIL, REJECT or a failed verification. */
  failed: 1,
  /** Wrong usage or configuration. */
  usage: 2,
  degrade: 3,
} as const;

/** Whether colour and live progress may be shown on the stream. */
export function isColourful(stream: { isTTY?: boolean }): boolean {
  return stream.isTTY === true && !process.env.NO_COLOR && process.env.TERM !== "dumb";
}

/** Colours for standard output. They change nothing off a terminal, or under NO_COLOR. */
export const colour = picocolors.createColors(isColourful(process.stdout));

/** For a status or a verdict. */
export const PAINT = {
  PASS: colour.green,
  WARN: colour.yellow,
  FAIL: colour.red,
  ACCEPT: colour.green,
  DEGRADE: colour.yellow,
  REJECT: colour.red,
};

export function print(line = ""): void {
  process.stdout.write(`${line}\n`);
}

export function printError(line: string): void {
  process.stderr.write(`${line}\n`);
}

/** The one document that `--json` prints. It is one line, unless a person is looking. */
export function printJson(document: unknown): void {
  print(JSON.stringify(document, null, process.stdout.isTTY ? 2 : undefined));
}

/** Users' text without the control characters that could drive a terminal. */
export function printable(text: string): string {
  return text.replace(/(?![\n\t])\p{Cc}/gu, "\uFFFD");
}
