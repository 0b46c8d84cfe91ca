import { join } from "node:path";
import { z } from "zod";
import { withGuard } from "../../../guard/install/registration.js";
import { type Adapter, toolLine, writeSettings } from "./adapter.js";

const eventSchema = z.discriminatedUnion("type", [
  z.object({ type: z.literal("message"), role: z.literal("assistant"), content: z.string() }),
  z.object({
    type: z.literal("tool_use"),
    tool_name: z.string(),
    parameters: z.unknown().optional(),
  }),
  z.object({ type: z.literal("tool_result"), status: z.string() }),
  z.object({ type: z.literal("error"), message: z.string() }),
  z.object({
    type: z.literal("result"),
    status: z.string(),
    error: z.object({ message: z.string() }).optional(),
  }),
]);

/** It reports neither a cost nor its turns. */
export const gemini: Adapter = {
  keys: ["GEMINI_API_KEY"],
  exitCodes: { 53: "turn_limit" },

  // It takes any `@word` for a file to look for and attach, asks no hook, and rewrites the word.
  asText: (brief) => brief.replaceAll("@", "\\@"),

  prepare({ task, folder, guard }) {
    const limits = { hooksConfig: { enabled: true }, model: { maxSessionTurns: task.max_turns } };
    const settings = withGuard(limits, "gemini", `${guard} --host gemini`);
    const args = [
      ["--output-format", "stream-json", "--skip-trust"],
      // Headless, `default` leaves only the tools that need no approval, which are those that read.
      ["--approval-mode", task.operator === "Implement" ? "yolo" : "default"],
      [
        "--prompt",
        "Follow the brief above. Ignore the backslash that was put before each at sign.",
      ],
    ];
    // As a user's settings: it skips system settings that root does not own.
    writeSettings(join(folder, ".gemini", "settings.json"), settings);
    return { args: args.flat(), env: { GEMINI_CLI_HOME: folder } };
  },

  hear(line, report) {
    const { data: event } = eventSchema.safeParse(line);
    switch (event?.type) {
      case "message":
        // A message comes in pieces.
        report.lastMessage = (report.lastMessage ?? "") + event.content;
        return event.content;
      case "tool_use":
        report.lastMessage = null;
        return toolLine(event.tool_name, event.parameters);
      case "tool_result":
        report.toolsRan += event.status === "success" ? 1 : 0;
        return "";
      case "error":
        report.error = event.message;
        return `\n${event.message}\n`;
      case "result":
        report.ending = event.status === "success" ? "finished" : "failed";
        report.error = event.error?.message ?? report.error;
        return "";
      default:
        return "";
    }
  },
};
