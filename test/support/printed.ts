import { expect, vi } from "vitest";
import { runProgram } from "../../src/cli/program.js";

/** What a command that reads a server prints. It runs in this process, which saves Node's start. */
export async function printed(env: Record<string, string>, ...args: string[]): Promise<string> {
  const server = ["--url", env.PROOFGATE_URL ?? "", "--token", env.PROOFGATE_TOKEN ?? ""];
  let output = "";
  const write = vi.spyOn(process.stdout, "write").mockImplementation((text) => {
    output += text;
    return true;
  });
  const code = await runProgram([...args, ...server]).finally(() => write.mockRestore());
  expect(code, args.join(" ")).toBe(0);
  return output;
}
