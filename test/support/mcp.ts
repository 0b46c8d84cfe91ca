import { Client } from "@modelcontextprotocol/client";
import { StdioClientTransport } from "@modelcontextprotocol/client/stdio";
import { onTestFinished } from "vitest";
import { CLI_PATH } from "./cli.js";
import type { Tree } from "./contract-descriptions.js";

/** The official client, on `proofgate mcp` in this folder, for the length of one test. */
export async function connectMcp(cwd: string, env: Record<string, string> = {}) {
  const client = new Client({ name: "test", version: "1.0.0" });
  /** Anything on standard output that is not the protocol ends up here. */
  const errors: Error[] = [];
  client.onerror = (error) => errors.push(error);
  const args = [CLI_PATH, "mcp"];
  await client.connect(new StdioClientTransport({ command: process.execPath, args, cwd, env }));
  onTestFinished(() => client.close());

  /** The tool's document, or `{ error }`. */
  async function call(name: string, input: Tree = {}): Promise<Tree> {
    const result: Tree = await client.callTool({ name, arguments: input });
    return result.isError ? { error: result.content[0].text } : result.structuredContent;
  }
  return { tools: (await client.listTools()).tools, call, errors };
}
