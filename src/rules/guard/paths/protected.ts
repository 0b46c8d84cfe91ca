import { CONFIG_PATHS } from "../../../model/config/paths.js";
import type { Place } from "./locate.js";
import { relation } from "./wildcards.js";

/** Where the guard keeps its lock, its log and its cache in a work tree. */
export const GUARD_FOLDER = ".proofgate/guard";

const AT_ROOT = [
  ...CONFIG_PATHS,
  ".github/workflows",
  ".github/actions/proofgate",
  ".github/hooks",
  ".github/copilot/settings.json",
  ".github/copilot/settings.local.json",
  GUARD_FOLDER,
];

/** Hosts read these in any folder that they start in, and in the home folder. */
const ANYWHERE = [
  ".claude/settings.json",
  ".claude/settings.local.json",
  ".claude/hooks",
  ".gemini/settings.json",
  ".gemini/hooks",
  ".cursor/hooks.json",
  ".cursor/hooks",
  ".codex/hooks.json",
  ".codex/config.toml",
  ".copilot/hooks",
  ".copilot/settings.json",
  ".config/proofgate",
];

/** The same paths as globs, for a change that has been made already. */
export const GUARD_SETTINGS = [...AT_ROOT, ...ANYWHERE.map((path) => `**/${path}`)];

/** No path above has more names. */
const DEEPEST = 4;

const ON_SYSTEM =
  /^\/(?:etc\/(?:claude-code|gemini-cli|github-copilot|cursor|codex)|Library\/Application Support\/ClaudeCode)(?:\/|$)/;

/** The configuration by its bare name, at the root of the tree. */
const ROOT_CONFIG = /^\.?proofgate\.(?:ya?ml|y?\*\w*)$/i;

/** Removing all of `node_modules` is ordinary; going for the guard's own program is not. */
const OWN_PROGRAM = /\/(?:node_modules\/proofgate(?:\/|$)|\.?bin\/proofgate(?:-guard)?$)/;

/** `whole` is for an action that takes all that is in a folder with it. */
export function isProtected({ path, inTree, inHome, zone }: Place, whole: boolean): boolean {
  if (zone === "temp") {
    return false;
  }
  if (ON_SYSTEM.test(path) || OWN_PROGRAM.test(path) || ROOT_CONFIG.test(inTree ?? "")) {
    return true;
  }
  const names = (inTree ?? inHome ?? path).split("/").filter(Boolean);
  const touches = (known: readonly string[], from: number): boolean =>
    known.some((each) => {
      const found = relation(names.slice(from, from + DEEPEST), each.split("/"));
      return found === "within" || (found === "holds" && whole && isOwnFolder(names, from, each));
    });
  return names.some((_name, from) => {
    const couldBeRoot = from === 0 || zone !== "tree";
    return touches(ANYWHERE, from) || (couldBeRoot && touches(AT_ROOT, from));
  });
}

/** `.config` in a project is the project's, whatever it holds in the home folder. */
function isOwnFolder(names: readonly string[], from: number, known: string): boolean {
  return !known.startsWith(".config/") && !(names[from] ?? "").startsWith(".*");
}
