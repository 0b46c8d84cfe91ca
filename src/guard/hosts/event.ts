import { parseLine } from "../../model/json-lines.js";
import { messageOf, UserError } from "../../model/user-error.js";
import { isRecord, type ToolCall, textsAt } from "../../rules/guard/calls/call.js";
import type { HostName, Moment } from "./host.js";
import { HOSTS } from "./hosts.js";

type Payload = Record<string, unknown>;

/** What a host sent, in the same terms for every host. */
export interface HookEvent {
  /** The host that will read the reply. */
  host: HostName;
  name: string;
  /** Null for an event that the guard has no part in. */
  moment: Moment | null;
  session: string | null;
  cwd: string | null;
  workspace: string | null;
  /** The host is in a mode in which nobody is asked. */
  unattended: boolean;
  payload: Payload;
}

const CURSOR_TOOL_EVENTS = ["beforeShellExecution", "beforeMCPExecution", "beforeReadFile"];
const GEMINI_EVENTS = /^(?:Before|After)(?:Tool|Agent)$/;
const UNATTENDED_MODES = ["dontAsk", "bypassPermissions"];

/** Throws a UserError for input that is no event. */
export function readEvent(text: string, registered: HostName): HookEvent {
  const payload = parsePayload(text);
  const first = (...keys: string[]): string | null => textsAt(payload, keys)[0] || null;
  const name = first("hook_event_name", "hookEventName") ?? "";
  return {
    host: senderOf(payload, name, registered),
    name,
    moment: momentOf(payload, name),
    session: first("session_id", "sessionId", "conversation_id"),
    cwd: first("cwd"),
    workspace: first("workspace_roots"),
    unattended: UNATTENDED_MODES.includes(first("permission_mode") ?? ""),
    payload,
  };
}

function parsePayload(text: string): Payload {
  if (text.trim() === "") {
    throw new UserError("The hook's input is empty; it should be the host's JSON.");
  }
  let payload: unknown;
  try {
    payload = JSON.parse(text);
  } catch (error) {
    // The parser's own message may quote the input.
    const place = /at position \d+/.exec(messageOf(error))?.[0];
    throw new UserError(`The hook's input is not valid JSON${place ? ` (${place})` : ""}.`);
  }
  if (!isRecord(payload)) {
    throw new UserError("The hook's input is not a JSON object.");
  }
  return payload;
}

/** Copilot and Cursor load Claude Code's hooks too, so the payload has the last word. */
function senderOf(payload: Payload, name: string, registered: HostName): HostName {
  if ("toolName" in payload || "sessionId" in payload) {
    return "copilot";
  }
  if ("cursor_version" in payload || "workspace_roots" in payload || name.startsWith("before")) {
    return "cursor";
  }
  if (GEMINI_EVENTS.test(name)) {
    return "gemini";
  }
  if (registered !== "claude") {
    return registered;
  }
  if ("turn_id" in payload) {
    return "codex";
  }
  const isClaudes = ["transcript_path", "permission_mode"].some((key) => key in payload);
  return "timestamp" in payload && !isClaudes ? "copilot" : "claude";
}

function momentOf(payload: Payload, name: string): Moment | null {
  if (name === "") {
    return unnamedMoment(payload);
  }
  for (const moment of ["tool", "output", "prompt", "start", "stop"] as const) {
    if (Object.values(HOSTS).some(({ events }) => events[moment] === name)) {
      return moment;
    }
  }
  return CURSOR_TOOL_EVENTS.includes(name) ? "tool" : null;
}

/** Copilot's own payloads don't name their event. What fits none is judged as a call, and fails. */
function unnamedMoment(payload: Payload): Moment {
  const has = (...keys: string[]): boolean => keys.some((key) => key in payload);
  if (has("toolName", "tool_name", "command")) {
    return has("toolResult", "tool_response") ? "output" : "tool";
  }
  if (has("stopReason")) {
    return "stop";
  }
  if (has("source")) {
    return "start";
  }
  return has("prompt") ? "prompt" : "tool";
}

export function toolOf({ payload }: HookEvent): string | undefined {
  return textsAt(payload, ["tool_name", "toolName"])[0] || undefined;
}

/** Throws a UserError for an event that holds no call. */
export function callOf(event: HookEvent): ToolCall {
  const { name, payload } = event;
  const tool = toolOf(event);
  if (name === "beforeReadFile") {
    return { tool: "Read", input: { file_path: payload.file_path } };
  }
  if (name === "beforeShellExecution" || (tool === undefined && "command" in payload)) {
    return { tool: "Shell", input: { command: payload.command } };
  }
  if (tool === undefined) {
    throw new UserError("The hook's input names no tool: `tool_name` is missing.");
  }
  const [server] = textsAt(payload, ["mcp_server_name"]);
  return {
    tool: name === "beforeMCPExecution" ? `mcp__${server ?? "server"}__${tool}` : tool,
    input: inputOf(payload.tool_input ?? payload.toolArgs ?? {}),
  };
}

/** Some hosts send the arguments as a JSON string, and a patch as itself. */
function inputOf(given: unknown): Payload {
  if (typeof given === "string" && given.trimStart().startsWith("*** Begin Patch")) {
    return { patch: given };
  }
  const input = typeof given === "string" ? parseLine(given || "{}") : given;
  if (!isRecord(input)) {
    throw new UserError("The tool's arguments in the hook's input are not a JSON object.");
  }
  return input;
}

export function outputOf({ payload }: HookEvent): unknown {
  return payload.tool_response ?? payload.toolResult ?? payload.tool_result ?? payload.tool_output;
}

export function lastMessageOf({ payload }: HookEvent): string {
  return textsAt(payload, ["last_assistant_message", "prompt_response"])[0] ?? "";
}

/** The host is already going on because a stop hook told it to. */
export function wasHeldBack({ payload }: HookEvent): boolean {
  return payload.stop_hook_active === true || Number(payload.loop_count) > 0;
}
