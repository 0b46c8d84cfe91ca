import type { Effect, Finding, Part, Surroundings } from "../effects.js";
import { partsOf } from "../shell/analyse.js";
import { type Reading, type ToolCall, textsAt } from "./call.js";
import { codeIn, commandIn, fromPowerShell } from "./commands.js";
import { fileEffects, patchEffects, patchIn, pathFrom } from "./files.js";
import { fileActionOf, hostTool, runsThings, type Tool, verbsOf } from "./tools.js";

const FOLDER_KEYS = ["dir_path", "directory", "workdir", "cwd", "working_directory"];
const PUBLISHES =
  /(?:^|_)(?:merge_(?:pull_request|merge_request|pr)|approve_(?:pull_request|merge_request|pr)|(?:create|publish)_release|publish_package)$/;

/** What a call would do, whichever host or server its tool is from. */
export function readCall(call: ToolCall, where: Surroundings): Reading {
  const tool = hostTool(call.tool);
  return tool === undefined ? readUnknown(call, where) : readKnown(tool, call, where);
}

function readKnown(tool: Tool, call: ToolCall, where: Surroundings): Reading {
  const { input } = call;
  // Editors of one family take the action as their `command`.
  const views = tool.action === "write" && input.command === "view";
  const action = views ? "read" : tool.action;
  const names = [call.tool, ...(views ? ["Read"] : tool.names)];

  if (action === "other") {
    return { names, command: null, parts: asParts(localUrlReads(call, where)) };
  }
  if (action === "shell" || action === "powershell") {
    const command = commandIn(input);
    if (command === null) {
      return { names, command, parts: tool.optional ? [] : unreadable(call, "command") };
    }
    const line = action === "powershell" ? fromPowerShell(command) : command;
    return { names, command, parts: commandParts(line, call, where) };
  }
  const patch = action === "write" ? patchIn(input) : undefined;
  const effects = [...fileEffects(action, input, where), ...patchEffects(patch ?? "", where)];
  const parts = effects.length > 0 ? asParts(effects) : unreadable(call, "file");
  return { names, command: null, parts };
}

function readUnknown(call: ToolCall, where: Surroundings): Reading {
  const { tool, input } = call;
  const verbs = verbsOf(tool);
  const names = [tool];
  const patch = patchIn(input);
  if (patch !== undefined && verbs.includes("patch")) {
    return { names, command: null, parts: asParts(patchEffects(patch, where)) };
  }
  const action = fileActionOf(verbs);
  const effects = [
    ...(action === undefined ? [] : fileEffects(action, input, where)),
    ...localUrlReads(call, where),
    ...publications(verbs, call),
  ];
  const runs = runsThings(verbs);
  const given = runs || "command" in input ? commandIn(input) : null;
  const command = given ?? (runs ? codeIn(verbs, input) : null);
  const parts = command === null ? [] : commandParts(command, call, where);
  // Where only a key's name suggests a shell, text that is no shell is no cause to ask.
  const meant = runs ? parts : parts.filter((part) => !part.effects.some(isUnreadable));
  return { names, command, parts: [...asParts(effects), ...meant] };
}

function commandParts(command: string, { input }: ToolCall, where: Surroundings): Part[] {
  const [folder] = textsAt(input, FOLDER_KEYS);
  return partsOf(command, folder ? { ...where, cwd: pathFrom(folder, where) } : where);
}

function localUrlReads({ input }: ToolCall, where: Surroundings): Effect[] {
  return textsAt(input, ["url", "uri"])
    .filter((url) => url.startsWith("file://"))
    .map((url) => ({ kind: "read", path: pathFrom(url, where), recursive: false }));
}

function publications(verbs: readonly string[], { tool, input }: ToolCall): Effect[] {
  const approves = verbs.includes("review") && input.event === "APPROVE";
  const what = `\`${tool}\` merges, approves or publishes.`;
  return approves || PUBLISHES.test(verbs.join("_"))
    ? [{ kind: "finding", finding: { rule: "publishing", verdict: "deny", what } }]
    : [];
}

function isUnreadable(effect: Effect): boolean {
  return effect.kind === "finding" && effect.finding.rule === "unreadable";
}

function unreadable({ tool }: ToolCall, missing: string): Part[] {
  const what = `The input of \`${tool}\` names no ${missing} that the guard can read.`;
  const finding: Finding = { rule: "unreadable", verdict: "ask", what };
  return asParts([{ kind: "finding", finding }]);
}

function asParts(effects: Effect[]): Part[] {
  return effects.length === 0 ? [] : [{ words: [], effects, delegates: false }];
}
