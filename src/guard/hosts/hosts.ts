import { parseLine } from "../../model/json-lines.js";
import { isRecord, textsIn } from "../../rules/guard/calls/call.js";
import type { Host, HostName } from "./host.js";

function nested(hookEventName: string, fields: object): object {
  return { hookSpecificOutput: { hookEventName, ...fields } };
}

function asText(output: unknown): string {
  return textsIn(output).join("\n");
}

const claude: Host = {
  events: {
    tool: "PreToolUse",
    output: "PostToolUse",
    prompt: "UserPromptSubmit",
    start: "SessionStart",
    stop: "Stop",
  },
  projectVariable: "CLAUDE_PROJECT_DIR",
  canAsk: () => true,
  tool: (verdict, reason) =>
    verdict === "abstain"
      ? null
      : nested("PreToolUse", { permissionDecision: verdict, permissionDecisionReason: reason }),
  prompt: (reason) => (reason === null ? null : { decision: "block", reason }),
  output: (redacted, tool) =>
    nested("PostToolUse", {
      updatedToolOutput: redacted,
      ...(tool.startsWith("mcp__") && { updatedMCPToolOutput: redacted }),
    }),
  start: (additionalContext) => nested("SessionStart", { additionalContext }),
  stop: (reason) => ({ decision: "block", reason }),
};

/** It takes `ask` and a plain `allow` for a failed hook, and runs the call. */
const codex: Host = {
  ...claude,
  projectVariable: null,
  canAsk: () => false,
  tool: (verdict, reason) => (verdict === "deny" ? claude.tool(verdict, reason) : null),
  // It can't rewrite output, but the reason for a block takes the output's place.
  output: (redacted) => ({ decision: "block", reason: asText(redacted) }),
};

const gemini: Host = {
  events: {
    tool: "BeforeTool",
    output: "AfterTool",
    prompt: "BeforeAgent",
    start: "SessionStart",
    stop: "AfterAgent",
  },
  projectVariable: "GEMINI_PROJECT_DIR",
  canAsk: () => true,
  tool: (decision, reason) => (decision === "abstain" ? null : { decision, reason }),
  prompt: (reason) => (reason === null ? null : { decision: "deny", reason }),
  output: (redacted) => {
    const forModel = isRecord(redacted) ? redacted.llmContent : undefined;
    return { decision: "deny", reason: asText(forModel ?? redacted) };
  },
  start: claude.start,
  stop: (reason) => ({ decision: "deny", reason }),
};

const copilot: Host = {
  events: { tool: "preToolUse", output: "postToolUse", start: "sessionStart", stop: "agentStop" },
  projectVariable: null,
  canAsk: () => true,
  tool: (verdict, reason) =>
    verdict === "abstain"
      ? null
      : { permissionDecision: verdict, permissionDecisionReason: reason },
  // It drops whatever a prompt hook prints.
  prompt: () => null,
  output: (redacted) => {
    const result = isRecord(redacted) ? redacted : {};
    const textResultForLlm = asText(
      result.textResultForLlm ?? result.text_result_for_llm ?? redacted,
    );
    return { modifiedResult: { resultType: "success", textResultForLlm } };
  },
  start: (additionalContext) => ({ additionalContext }),
  stop: claude.stop,
};

const cursor: Host = {
  events: {
    tool: "preToolUse",
    output: "postToolUse",
    prompt: "beforeSubmitPrompt",
    start: "sessionStart",
    stop: "stop",
  },
  projectVariable: "CURSOR_PROJECT_DIR",
  canAsk: (event) => event === "beforeShellExecution" || event === "beforeMCPExecution",
  // It has no word for no opinion, and a hook that fails closed blocks on silence.
  tool: (permission, reason) =>
    permission === "abstain" || permission === "allow"
      ? { permission: "allow" }
      : { permission, user_message: reason, agent_message: reason },
  prompt: (reason) =>
    reason === null ? { continue: true } : { continue: false, user_message: reason },
  output: (redacted, tool) => {
    const parsed = typeof redacted === "string" ? parseLine(redacted) : undefined;
    return /^mcp/i.test(tool) ? { updated_mcp_tool_output: parsed ?? redacted } : null;
  },
  start: (additional_context) => ({ additional_context }),
  stop: (followup_message) => ({ followup_message }),
};

export const HOSTS: Record<HostName, Host> = { claude, gemini, copilot, cursor, codex };
