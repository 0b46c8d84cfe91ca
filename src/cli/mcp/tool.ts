import type { CallToolResult, McpServer, ToolAnnotations } from "@modelcontextprotocol/server";
import { z } from "zod";
import { messageOf, UserError } from "../../model/user-error.js";
import { connectRemote, hasRemote, type Query, type Remote } from "../remote.js";

/** What a tool works with. */
export interface Desk {
  /** Those of `proofgate mcp`. */
  options: Record<string, unknown>;
  /** Aborts when the client cancels the call, or leaves. */
  signal: AbortSignal;
}

/** `reads` changes nothing, `adds` leaves something on the server, `runs` starts the checkout's commands. */
type Effect = "reads" | "adds" | "runs";

const ANNOTATIONS: Record<Effect, ToolAnnotations> = {
  reads: { readOnlyHint: true, openWorldHint: false },
  adds: { readOnlyHint: false, destructiveHint: false, openWorldHint: false },
  // Nothing is known of what a team's commands do, so the protocol's wary defaults stand.
  runs: { readOnlyHint: false },
};

interface Definition<Input extends z.ZodRawShape> {
  name: string;
  title: string;
  description: string;
  effect: Effect;
  input: Input;
  call(input: z.output<z.ZodObject<Input>>, desk: Desk): Promise<object>;
}

export type Tool = (server: McpServer, options: Desk["options"]) => void;

/** For a reply that is passed on as it came. */
export const anyDocument = z.looseObject({});

export const unitInput = z.int().min(1).describe("The unit's issue number");

export function tool<Input extends z.ZodRawShape>(definition: Definition<Input>): Tool {
  const { name, title, description, effect } = definition;
  const inputSchema: z.ZodType<z.output<z.ZodObject<Input>>> = z.strictObject(definition.input);
  const listing = { title, description, inputSchema, annotations: ANNOTATIONS[effect] };
  return (server, options) => {
    server.registerTool(name, listing, (input, { mcpReq: { signal } }) =>
      resultOf(() => definition.call(input, { options, signal })),
    );
  };
}

export function serverOf({ options }: Desk): Remote {
  if (!hasRemote(options)) {
    throw new UserError(
      "This needs a Proofgate server, and none is named. Set PROOFGATE_URL and PROOFGATE_TOKEN in this MCP server's environment.",
    );
  }
  return connectRemote(options);
}

/** A GET under the repository's address. */
export async function readServer<Reply>(
  desk: Desk,
  path: string,
  reply: z.ZodType<Reply>,
  query?: Query,
): Promise<Reply> {
  const remote = serverOf(desk);
  return remote.get((await remote.repositoryPath()) + path, reply, query);
}

export async function postServer(desk: Desk, path: string, body: object): Promise<object> {
  const remote = serverOf(desk);
  return remote.post((await remote.repositoryPath()) + path, anyDocument, body);
}

async function resultOf(call: () => Promise<object>): Promise<CallToolResult> {
  try {
    const document = { ...(await call()) };
    return {
      content: [{ type: "text", text: JSON.stringify(document) }],
      structuredContent: document,
    };
  } catch (error) {
    if (!(error instanceof UserError)) {
      console.error(error);
    }
    return { content: [{ type: "text", text: messageOf(error) }], isError: true };
  }
}
