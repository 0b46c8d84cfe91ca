import { spawnSync } from "node:child_process";
import { devNull } from "node:os";

export interface GitOptions {
  input?: string | Buffer;
  env?: Record<string, string>;
}

/** The user's own git settings, hooks and variables must not reach the sandbox's repositories. */
export function gitEnvironment(): NodeJS.ProcessEnv {
  const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith("GIT_"));
  return {
    ...Object.fromEntries(inherited),
    GIT_CONFIG_GLOBAL: devNull,
    GIT_CONFIG_NOSYSTEM: "1",
    GIT_TERMINAL_PROMPT: "0",
    LC_ALL: "C",
  };
}

/** Synchronous on purpose: a request then changes git and the state in one step, with no locks. */
export function tryGit(
  cwd: string,
  args: string[],
  options: GitOptions = {},
): { ok: boolean; stdout: Buffer; stderr: string } {
  const result = spawnSync("git", args, {
    cwd,
    input: options.input ?? "",
    env: { ...gitEnvironment(), ...options.env },
    maxBuffer: 2 ** 30,
  });
  if (result.error && result.status === null) {
    throw new Error(`Could not run git in ${cwd}: ${result.error.message}`);
  }
  return { ok: result.status === 0, stdout: result.stdout, stderr: result.stderr.toString() };
}

export function gitBytes(cwd: string, args: string[], options: GitOptions = {}): Buffer {
  const result = tryGit(cwd, args, options);
  if (!result.ok) {
    throw new Error(`git ${args[0]} failed: ${result.stderr.trim()}`);
  }
  return result.stdout;
}

export function git(cwd: string, args: string[], options: GitOptions = {}): string {
  return gitBytes(cwd, args, options).toString().trimEnd();
}
