import { join } from "node:path";
import { z } from "zod";
import { withGuard } from "../../../guard/install/registration.js";
import type { AgentEnding } from "../../../model/agent/handback.js";
import type { AgentOperator } from "../../../model/agent/task.js";
import { type Adapter, type Report, toolLine, writeSettings } from "./adapter.js";

/** The guard judges the commands, since nobody is there to approve them. */
const RIGHTS: Record<AgentOperator, string[]> = {
  Implement: ["--permission-mode", "acceptEdits", "--allowedTools", "Bash"],
  Plan: ["--permission-mode", "dontAsk", "--disallowedTools", "Edit,Write,NotebookEdit"],
  Review: ["--permission-mode", "dontAsk", "--tools", ""],
};

const LIMITS_MET: Record<string, AgentEnding> = {
  error_max_turns: "turn_limit",
  error_max_budget_usd: "spend_limit",
};

const blockSchema = z.object({
  type: z.string(),
  text: z.string().optional(),
  name: z.string().optional(),
  input: z.unknown().optional(),
  is_error: z.boolean().optional(),
});

const resultSchema = z.object({
  type: z.literal("result"),
  subtype: z.string(),
  is_error: z.boolean().default(false),
  result: z.string().nullish(),
  errors: z.array(z.string()).catch([]),
  num_turns: z.int().nonnegative().nullable().catch(null),
  total_cost_usd: z.number().nonnegative().nullable().catch(null),
});

const eventSchema = z.discriminatedUnion("type", [
  resultSchema,
  z.object({
    type: z.enum(["assistant", "user"]),
    message: z.object({ content: z.array(blockSchema) }),
    /** The kind of API error, such as `billing_error` or `rate_limit`. */
    error: z.string().nullish(),
  }),
]);

export const claude: Adapter = {
  keys: ["ANTHROPIC_API_KEY", "ANTHROPIC_AUTH_TOKEN", "CLAUDE_CODE_OAUTH_TOKEN"],

  prepare({ task, folder, guard }) {
    const settings = withGuard({ disableAllHooks: false }, "claude", `${guard} --host claude`);
    const args = [
      ["--print", "--output-format", "stream-json", "--verbose"],
      // The checkout's own hooks and servers stay out, and so does its power to turn hooks off.
      ["--setting-sources", "user", "--strict-mcp-config"],
      ["--settings", writeSettings(join(folder, "settings.json"), settings)],
      ["--max-turns", String(task.max_turns)],
      task.max_usd === null ? [] : ["--max-budget-usd", String(task.max_usd)],
      RIGHTS[task.operator],
    ];
    const env = {
      // It would turn off every hook.
      CLAUDE_CODE_SIMPLE: undefined,
      // Otherwise `@path` in a quoted log or diff attaches that file, and no hook is asked.
      CLAUDE_CODE_DISABLE_ATTACHMENTS: "1",
    };
    return { args: args.flat(), env };
  },

  hear(line, report) {
    const { data: event } = eventSchema.safeParse(line);
    if (event === undefined) {
      return "";
    }
    if (event.type === "result") {
      takeResult(event, report);
      return "";
    }
    const blocks = event.message.content;
    if (event.type === "user") {
      const ran = blocks.filter(({ type, is_error }) => type === "tool_result" && !is_error);
      report.toolsRan += ran.length;
      return "";
    }
    report.error = event.error ?? null;
    return blocks
      .map(({ name, input, text }) => (name ? toolLine(name, input) : (text ?? "")))
      .join("");
  },
};

/** An API error ends with the subtype `success`, and its words as the result. */
function takeResult(result: z.infer<typeof resultSchema>, report: Report): void {
  const hasFailed = result.is_error || result.subtype !== "success";
  const said = [report.error, result.result, ...result.errors].filter(Boolean).join(": ");
  report.ending = LIMITS_MET[result.subtype] ?? (hasFailed ? "failed" : "finished");
  report.error = hasFailed ? said || result.subtype : null;
  report.lastMessage = hasFailed ? null : (result.result ?? null);
  report.costUsd = result.total_cost_usd;
  report.turns = result.num_turns;
}
