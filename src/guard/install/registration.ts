import { isDeepStrictEqual } from "node:util";
import { UserError } from "../../model/user-error.js";
import { isRecord, textsAt } from "../../rules/guard/calls/call.js";
import type { HostName } from "../hosts/host.js";
import { HOSTS } from "../hosts/hosts.js";

export type Settings = Record<string, unknown>;

/** Longer than the guard's own deadline. */
const TIMEOUT_SECONDS = 30;
const OWN_COMMAND = /proofgate-guard(?:\.cjs)?["']?(?: --host[ =]\w+)?$/;

/** From the work tree's root, and from the home folder. */
export const SETTINGS_FILES: Record<HostName, { project: string; global: string }> = {
  claude: { project: ".claude/settings.json", global: ".claude/settings.json" },
  gemini: { project: ".gemini/settings.json", global: ".gemini/settings.json" },
  copilot: { project: ".github/hooks/proofgate.json", global: ".copilot/hooks/proofgate.json" },
  cursor: { project: ".cursor/hooks.json", global: ".cursor/hooks.json" },
  codex: { project: ".codex/hooks.json", global: ".codex/hooks.json" },
};

/** The entry for each event. None has a matcher that a new tool could slip past, Cursor's aside. */
function entriesFor(host: HostName, command: string): Record<string, object> {
  const { events } = HOSTS[host];
  const forEach = (entry: (event: string) => object): Record<string, object> =>
    Object.fromEntries(Object.values(events).map((event) => [event, entry(event)]));
  const handler = { type: "command", command, timeout: TIMEOUT_SECONDS };
  switch (host) {
    case "claude":
      return forEach((event) => ({
        hooks: [{ ...handler, ...(event === events.tool && { onFailure: "block" }) }],
      }));
    case "codex":
      return forEach(() => ({ hooks: [handler] }));
    case "gemini":
      return forEach(() => ({
        hooks: [{ name: "proofgate-guard", ...handler, timeout: TIMEOUT_SECONDS * 1000 }],
      }));
    case "copilot":
      return forEach(() => ({ type: "command", bash: command, timeoutSec: TIMEOUT_SECONDS }));
    case "cursor": {
      const plain = { command, timeout: TIMEOUT_SECONDS };
      const closed = { ...plain, failClosed: true };
      return {
        ...forEach(() => plain),
        // Commands and MCP tools go by their own events, the only ones on which Cursor can ask.
        preToolUse: { ...closed, matcher: "Read|Write|Edit|Replace|Delete|Grep|Patch" },
        beforeShellExecution: closed,
        beforeMCPExecution: closed,
        beforeReadFile: closed,
      };
    }
  }
}

/** Throws a UserError for settings whose hooks are not laid out as the host documents. */
export function withGuard(settings: Settings, host: HostName, command: string): Settings {
  const hooks = settings.hooks ?? {};
  if (!isRecord(hooks)) {
    throw new UserError("its `hooks` is not an object");
  }
  const updated = Object.entries(entriesFor(host, command)).map(([event, entry]) => {
    const present = hooks[event] ?? [];
    if (!Array.isArray(present)) {
      throw new UserError(`its \`hooks.${event}\` is not a list`);
    }
    const isCurrent = present.some((each) => isDeepStrictEqual(each, entry));
    return [event, isCurrent ? present : [...withoutOwn(present), entry]];
  });
  const needsVersion = (host === "copilot" || host === "cursor") && !("version" in settings);
  return {
    ...(needsVersion && { version: 1 }),
    ...settings,
    hooks: { ...hooks, ...Object.fromEntries(updated) },
  };
}

/** A list or a mapping goes too, if the guard was all that it held. */
export function withoutGuard(settings: Settings): Settings {
  const { hooks, ...others } = settings;
  if (!isRecord(hooks)) {
    return settings;
  }
  const kept = Object.entries(hooks).flatMap(([event, present]) => {
    if (!Array.isArray(present) || present.length === 0) {
      return [[event, present]];
    }
    const rest = withoutOwn(present);
    return rest.length === 0 ? [] : [[event, rest]];
  });
  const isEmptied = kept.length === 0 && Object.keys(hooks).length > 0;
  return isEmptied ? others : { ...settings, hooks: Object.fromEntries(kept) };
}

/** An entry is a handler, or a group of them that the user may have added to. */
function withoutOwn(entries: readonly unknown[]): unknown[] {
  return entries.flatMap((entry) => {
    if (!isRecord(entry) || !Array.isArray(entry.hooks) || !entry.hooks.some(isOwn)) {
      return isOwn(entry) ? [] : [entry];
    }
    const others = entry.hooks.filter((handler) => !isOwn(handler));
    return others.length === 0 ? [] : [{ ...entry, hooks: others }];
  });
}

function isOwn(handler: unknown): boolean {
  return (
    isRecord(handler) &&
    textsAt(handler, ["command", "bash"]).some((each) => OWN_COMMAND.test(each))
  );
}
