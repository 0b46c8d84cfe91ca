import { existsSync, lstatSync, readlinkSync, type Stats } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { CONFIG_PATHS } from "../model/config/paths.js";
import type { Surroundings } from "../rules/guard/effects.js";
import { GUARD_FOLDER } from "../rules/guard/paths/protected.js";

const MOST_LINKS = 40;
const TEMP_FOLDERS = ["/tmp", "/var/tmp", "/private/tmp", "/private/var/tmp", "/dev/shm"];
const SHARED_VARIABLES = ["TMPDIR", "USER", "CLAUDE_PROJECT_DIR", "GEMINI_PROJECT_DIR"];

/** `project` is the folder in which the session started: `cwd` moves as the agent works. */
export function surroundingsAt(
  cwd: string,
  project: string | null,
  env: NodeJS.ProcessEnv,
): Surroundings {
  const realPath = pathResolver();
  const home = realPath(env.HOME || process.getBuiltinModule("node:os").homedir());
  const here = realPath(resolve(cwd));
  return {
    cwd: here,
    root: rootAbove(project === null ? here : realPath(resolve(project)), home),
    home,
    tempFolders: env.TMPDIR ? [...TEMP_FOLDERS, realPath(env.TMPDIR)] : TEMP_FOLDERS,
    variables: Object.fromEntries(
      SHARED_VARIABLES.flatMap((name) => (env[name] ? [[name, env[name]]] : [])),
    ),
    realPath,
    kindOf: (path) => {
      const stats = statsOf(realPath(path));
      return stats === undefined ? null : kindFrom(stats);
    },
  };
}

function kindFrom(stats: Stats): "file" | "folder" {
  return stats.isDirectory() ? "folder" : "file";
}

/** A repository of dotfiles in the home folder is not the project's. */
function rootAbove(start: string, home: string): string {
  const folders: string[] = [];
  for (
    let folder = start;
    folder !== home && folder !== dirname(folder);
    folder = dirname(folder)
  ) {
    folders.push(folder);
  }
  const nearest = (marks: readonly string[]): string | undefined =>
    folders.find((folder) => marks.some((mark) => existsSync(join(folder, mark))));
  return nearest([".git"]) ?? nearest([...CONFIG_PATHS, `${GUARD_FOLDER}/lock.json`]) ?? start;
}

/** Unlike `realpath`, it also resolves what is yet to exist, and a link that leads there. */
function pathResolver(): (path: string) => string {
  const targets = new Map<string, string | null>();
  const targetOf = (path: string): string | null => {
    if (!targets.has(path)) {
      // The links in /dev lead to the guard's own streams, not the command's.
      const isLink = !path.startsWith("/dev/") && statsOf(path)?.isSymbolicLink();
      targets.set(path, isLink ? readlinkSync(path) : null);
    }
    return targets.get(path) ?? null;
  };
  return (path) => {
    const pending = path.split("/").reverse();
    let resolved = "";
    let links = 0;
    for (let name = pending.pop(); name !== undefined; name = pending.pop()) {
      if (name === "..") {
        resolved = resolved.slice(0, Math.max(0, resolved.lastIndexOf("/")));
      } else if (name !== "" && name !== ".") {
        const target = links < MOST_LINKS ? targetOf(`${resolved}/${name}`) : null;
        if (target === null) {
          resolved += `/${name}`;
        } else {
          links += 1;
          resolved = target.startsWith("/") ? "" : resolved;
          pending.push(...target.split("/").reverse());
        }
      }
    }
    return resolved || "/";
  };
}

function statsOf(path: string): Stats | undefined {
  try {
    return lstatSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}
