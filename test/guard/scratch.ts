import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { onTestFinished } from "vitest";
import { answer } from "../../src/guard/answer.js";
import { parsePolicyFile } from "../../src/guard/policy/parse.js";

export const CONFIG = ".github/proofgate.yml";
export const USER_CONFIG = "../home/.config/proofgate/proofgate.yml";

/** Made here, so that no file holds what looks like a credential. */
export const TOKEN = `ghp_${"a1B2".repeat(9)}`;

/** A repository beside a home folder. Paths are from the repository's root. */
export function scratch(files: Record<string, string | Uint8Array> = {}) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "proofgate-guard-")));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  const [root, home] = [join(folder, "repo"), join(folder, "home")];
  const write = (path, content) => {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), content);
  };
  for (const [path, content] of Object.entries({
    ".git/HEAD": "",
    "../home/.keep": "",
    ...files,
  })) {
    write(path, content);
  }
  const parsed: string[] = [];
  const parse = (source, file) => {
    parsed.push(file);
    return parsePolicyFile(source, file);
  };
  const send = (payload, host = "claude", env = {}) =>
    answer({
      host,
      env: { HOME: home, PATH: process.env.PATH, ...env },
      cwd: root,
      parser: { build: "test", parse },
      readInput: () => (typeof payload === "string" ? payload : JSON.stringify(payload)),
    });
  /** As Claude Code would be answered. */
  const judge = (tool, input, rest = {}, env = {}) => {
    const event = { hook_event_name: "PreToolUse", tool_name: tool, tool_input: input, ...rest };
    const said = send(event, "claude", env)?.hookSpecificOutput;
    return {
      verdict: said?.permissionDecision ?? "abstain",
      reason: said?.permissionDecisionReason,
    };
  };
  const bash = (command, rest = {}, env = {}) => judge("Bash", { command }, rest, env);
  return { root, home, write, parsed, send, judge, bash };
}
