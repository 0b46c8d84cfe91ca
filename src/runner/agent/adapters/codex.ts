import { copyFileSync, existsSync } from "node:fs";
import { join } from "node:path";
import { z } from "zod";
import { withGuard } from "../../../guard/install/registration.js";
import { type Adapter, type Report, toolLine, writeSettings } from "./adapter.js";

/** The kinds of item that raise a hook. */
const TOOLS = ["command_execution", "file_change", "mcp_tool_call"];

const itemSchema = z.object({
  type: z.string(),
  status: z.string().optional(),
  text: z.string().optional(),
  command: z.string().optional(),
  changes: z.unknown().optional(),
});

const eventSchema = z.discriminatedUnion("type", [
  z.object({ type: z.literal("item.completed"), item: itemSchema }),
  z.object({ type: z.literal("turn.completed") }),
  z.object({ type: z.literal("turn.failed"), error: z.object({ message: z.string() }) }),
  z.object({ type: z.literal("error"), message: z.string() }),
]);

/** To Codex the whole run is one turn, so each tool call is counted as one. It reports no cost. */
export const codex: Adapter = {
  keys: ["CODEX_API_KEY"],
  needsStopping: true,

  prepare({ task, folder, guard, env }) {
    writeSettings(join(folder, "hooks.json"), withGuard({}, "codex", `${guard} --host codex`));
    const own = join(env.CODEX_HOME || join(env.HOME ?? "/", ".codex"), "config.toml");
    if (existsSync(own)) {
      copyFileSync(own, join(folder, "config.toml"));
    }
    const args = [
      ["exec", "--json", "--skip-git-repo-check"],
      ["--sandbox", task.operator === "Implement" ? "workspace-write" : "read-only"],
      ["--config", 'approval_policy="never"'],
      // Without it, a hook that no person has reviewed in a session is skipped in silence.
      ["--dangerously-bypass-hook-trust", "-"],
    ];
    return { args: args.flat(), env: { CODEX_HOME: folder } };
  },

  hear(line, report) {
    const { data: event } = eventSchema.safeParse(line);
    switch (event?.type) {
      case "item.completed":
        return takeItem(event.item, report);
      case "turn.completed":
        report.ending = "finished";
        report.error = null;
        return "";
      case "turn.failed":
        report.ending = "failed";
        report.error = event.error.message;
        return `${event.error.message}\n`;
      case "error":
        report.error = event.message;
        return `${event.message}\n`;
      default:
        return "";
    }
  },
};

function takeItem(item: z.infer<typeof itemSchema>, report: Report): string {
  if (item.type === "agent_message") {
    report.lastMessage = item.text ?? null;
    return `${item.text ?? ""}\n`;
  }
  if (!TOOLS.includes(item.type)) {
    return "";
  }
  report.turns = (report.turns ?? 0) + 1;
  report.toolsRan += item.status === "declined" ? 0 : 1;
  return toolLine(item.type, item.command ?? item.changes);
}
