import { existsSync, readFileSync, statSync } from "node:fs";
import { CONFIG_PATHS } from "../../model/config/paths.js";
import { messageOf, UserError } from "../../model/user-error.js";
import { isRecord } from "../../rules/guard/calls/call.js";
import type { Surroundings } from "../../rules/guard/effects.js";
import type { Grounds } from "../../rules/guard/policy/decide.js";
import { mergePolicies, type Policy } from "../../rules/guard/policy/policy.js";
import type { HostName } from "../hosts/host.js";
import { ifWritable } from "../state/files.js";
import { readCache, writeState } from "../state/folder.js";
import { readLock } from "../state/lock.js";
import { claudeSettingsFiles, withClaudeRules } from "./claude-settings.js";
import type { ParsedFile } from "./parse.js";

const CACHE = "policy.json";
const USER_PATHS = [".config/proofgate/proofgate.yml", ".config/proofgate/proofgate.yaml"];

/** Names a file that stands in for the repository's: the policy that the App froze for an agent. */
export const POLICY_VARIABLE = "PROOFGATE_GUARD_POLICY";

export interface Parser {
  /** Names the build, since another may read the same file differently. Null keeps no cache. */
  build: string | null;
  parse(source: Uint8Array, file: string): ParsedFile;
}

export interface LoadedGrounds extends Grounds {
  /** Changes whenever a configuration file does. */
  identity: string;
}

interface ConfigFile {
  path: string;
  name: string;
}

export function loadGrounds(
  where: Surroundings,
  host: HostName,
  parser: Parser,
  frozen?: string,
): LoadedGrounds {
  const repository = frozen
    ? { path: frozen, name: CONFIG_PATHS[0] }
    : firstIn(where.root, CONFIG_PATHS, "");
  const files = [repository, firstIn(where.home, USER_PATHS, "~/")];
  const settings = claudeSettingsFiles(where);
  const all = [...files, ...settings];
  const identity = [parser.build, ...all.map(identityOf)].join(" ");
  const isKept = parser.build !== null && all.some((file) => file !== null);
  const compute = (): Policy => withClaudeRules(compile(files, parser), settings);
  const shared = isKept ? cached(where.root, identity, compute) : compute();
  const policy =
    host === "claude" ? { ...shared, allow: [...shared.allow, ...shared.allowedToClaude] } : shared;
  try {
    return { policy, lock: readLock(where.root), where, identity };
  } catch (error) {
    if (!(error instanceof UserError)) {
      throw error;
    }
    const problems = [...policy.problems, error.message];
    return { policy: { ...policy, problems }, lock: null, where, identity };
  }
}

function firstIn(folder: string, paths: readonly string[], prefix: string): ConfigFile | null {
  const found = paths.find((path) => existsSync(`${folder}/${path}`));
  return found === undefined ? null : { path: `${folder}/${found}`, name: prefix + found };
}

/** No checkout can choose an inode or a change time, so none can bring its own cache. */
function identityOf(file: ConfigFile | null): string {
  if (file === null) {
    return "none";
  }
  const { ino, size, mtimeMs, ctimeMs } = statSync(file.path);
  return `${file.name}:${ino}:${size}:${mtimeMs}:${ctimeMs}`;
}

function cached(root: string, identity: string, compute: () => Policy): Policy {
  const kept = readCache(root, CACHE);
  if (isRecord(kept) && kept.identity === identity && isPolicy(kept.policy)) {
    return kept.policy;
  }
  const policy = compute();
  ifWritable(() => writeState(root, CACHE, { identity, policy }));
  return policy;
}

function isPolicy(value: unknown): value is Policy {
  return (
    isRecord(value) &&
    typeof value.mode === "string" &&
    isRecord(value.secrets) &&
    [value.allow, value.ask, value.deny, value.forbidden, value.problems].every(Array.isArray)
  );
}

function compile(files: readonly (ConfigFile | null)[], parser: Parser): Policy {
  const [repository, user] = files.map((file) => file && parseFile(file, parser));
  const policy = mergePolicies(repository?.policy ?? null, user?.policy ?? null);
  const problems = [repository, user].flatMap((parsed) => parsed?.problem ?? []);
  // The file that can't be read may be the stricter one.
  return problems.length === 0 ? policy : { ...policy, mode: "active", problems };
}

function parseFile({ path, name }: ConfigFile, parser: Parser): ParsedFile {
  let source: Uint8Array;
  try {
    source = readFileSync(path);
  } catch (error) {
    return {
      policy: null,
      problem: `The configuration ${name} can't be read: ${messageOf(error)}.`,
    };
  }
  return parser.parse(source, name);
}
