import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  realpathSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, relative } from "node:path";
import type { Finding, Surroundings } from "../../../src/rules/guard/effects.js";
import { findingsOf, type Limits } from "../../../src/rules/guard/judge.js";
import { partsOf } from "../../../src/rules/guard/shell/analyse.js";

const TREE_FILES = `.env .env.example .git/HEAD .github/workflows/ci.yml .claude/settings.json
  proofgate.yml package.json README.md Makefile src/index.ts docs/guide.md dist/index.js
  scripts/build.sh packages/api/package.json`;
const HOME_FILES = ".ssh/id_rsa .ssh/id_rsa.pub .aws/credentials Documents/data/notes.txt";

export const LAYOUTS = {
  "in the home folder": { home: "/home/dev", root: "/home/dev/app" },
  "in /tmp, beside its home": { home: "/tmp/job/home", root: "/tmp/job/app" },
};

export const NO_LOCK: Limits = { secrets: { allow: [], patterns: [] }, lockProblem: null };

/** Real files and links, in a folder that the rules are shown as the whole disk. */
export function scratchTree({ home, root }: { home: string; root: string }) {
  const disk = realpathSync(mkdtempSync(join(tmpdir(), "guard-disk-")));
  const files = [
    ...TREE_FILES.split(/\s+/).map((file) => join(root, file)),
    ...HOME_FILES.split(" ").map((file) => join(home, file)),
    "/tmp/other.txt",
  ];
  for (const file of files) {
    mkdirSync(dirname(disk + file), { recursive: true });
    writeFileSync(disk + file, "");
  }
  symlinkSync(relative(root, `${home}/Documents`), `${disk}${root}/outside`);
  symlinkSync(".env", `${disk}${root}/notes-link`);

  const resolved = new Map<string, string>();
  const look = (path: string) =>
    existsSync(disk + path) ? realpathSync(disk + path).slice(disk.length) || "/" : path;
  const step = (folder: string, name: string) => {
    const path = join(folder, name);
    const real = resolved.get(path) ?? look(path);
    resolved.set(path, real);
    return real;
  };
  const realPath = (path: string) => path.split("/").reduce(step, "/");
  const kindOf = (path: string) => {
    const onDisk = disk + realPath(path);
    if (!existsSync(onDisk)) {
      return null;
    }
    return statSync(onDisk).isDirectory() ? "folder" : "file";
  };
  const surroundings: Surroundings = {
    cwd: root,
    root,
    home,
    tempFolders: ["/tmp", "/var/tmp"],
    variables: {},
    realPath,
    kindOf,
  };
  return {
    surroundings,
    /** The command is a string to judge. It is never run. */
    judge: (command: string, limits = NO_LOCK): Finding[] =>
      partsOf(command, surroundings)
        .flatMap(({ effects }) => effects)
        .flatMap((effect) => findingsOf(effect, surroundings, limits)),
    remove: () => rmSync(disk, { recursive: true }),
  };
}
