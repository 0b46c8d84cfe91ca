import { createInterface } from "node:readline/promises";

/** What a person answers at the terminal. Null after Ctrl-C or Ctrl-D. */
export async function answerTo(
  question: string,
  output: NodeJS.WritableStream,
  input: NodeJS.ReadableStream = process.stdin,
): Promise<string | null> {
  const terminal = createInterface({ input, output });
  try {
    return (await terminal.question(question)).trim();
  } catch {
    output.write("\n");
    return null;
  } finally {
    terminal.close();
  }
}
