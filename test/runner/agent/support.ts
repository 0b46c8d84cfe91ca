import { chmodSync, readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { expect } from "vitest";
import { handbackSchema, storedFiles } from "../../../src/model/agent/handback.js";
import type { AgentTask } from "../../../src/model/agent/task.js";
import { guardSchema } from "../../../src/model/config/guard.js";
import { sha256 } from "../../../src/model/digest.js";
import type { RunOptions } from "../../../src/runner/run.js";
import { folderWith, git, planOf, runIn } from "../support.js";

export function taskOf(fields: Partial<AgentTask> = {}): AgentTask {
  return {
    kind: "agent",
    operator: "Implement",
    unit: 7,
    chain: [],
    brief: "Mend the index.",
    diff: null,
    setup: [],
    scope: { must: [], may: ["src/**"], forbidden: [] },
    guard: guardSchema.parse({}),
    max_turns: 5,
    timebox_minutes: 1,
    max_usd: 2.5,
    ...fields,
  };
}

export function script(command: string) {
  return [{ name: "script", command }];
}

/** A PATH that holds these shell scripts and the system's tools, and so no real agent. */
export function pathWith(programs: Record<string, string> = {}) {
  const entries = Object.entries(programs).map(([name, body]) => [name, `#!/bin/bash\n${body}`]);
  const folder = folderWith(Object.fromEntries(entries));
  for (const name of Object.keys(programs)) {
    chmodSync(join(folder, name), 0o755);
  }
  return `${folder}:/usr/bin:/bin`;
}

/** Holds every stored file against its digest, as the App does. */
export async function attempt(
  work: string,
  fields: Partial<AgentTask>,
  { commit = git(work, "rev-parse", "HEAD"), env, ...options }: AttemptOptions = {},
) {
  const { manifest, manifestPath } = await runIn(
    work,
    planOf([], { commit, procedure: taskOf(fields) }),
    {
      guardBundle: resolve("dist/proofgate-guard.cjs"),
      env: { PATH: "/usr/bin:/bin", HOME: "/nonexistent", ...env },
      ...options,
    },
  );
  const handback = handbackSchema.parse(manifest.predicate.handback);
  const read = (path: string) => readFileSync(join(dirname(manifestPath), path));
  const stored = storedFiles(handback);
  expect(stored.map(({ path }) => sha256(read(path)))).toEqual(stored.map((file) => file.sha256));
  expect(manifest.subject[0].digest.gitCommit).toBe(commit);
  return {
    ...handback,
    logText: read(handback.log.path).toString(),
    everything: [manifestPath, ...stored.map(({ path }) => join(dirname(manifestPath), path))]
      .map((file) => readFileSync(file, "utf8"))
      .join("\n"),
    files: handback.change.files.map(({ before, after }) => [
      before?.path ?? null,
      after && `${after.path} ${after.mode}`,
      after && read(after.content.path).toString("latin1"),
      after?.added_lines,
    ]),
  };
}
type AttemptOptions = Partial<RunOptions> & { commit?: string };
