import { z } from "zod";
import { readSharedFile } from "../../github/read/git.js";
import type { ExtendsTarget } from "../../model/config/extends.js";
import {
  type ConfigError,
  type ConfigResult,
  type ConfigSource,
  extendsTarget,
  parseConfig,
} from "../../model/config/parse.js";
import type { Config } from "../../model/config/schema.js";
import { digestOf, sha256 } from "../../model/digest.js";
import { LIMITS } from "../../model/limits.js";
import { Memo } from "../../model/memo.js";
import type { PolicyFiles } from "../../model/repository.js";
import { forgetConfig, keepValidConfig, lastValidConfig } from "../../store/gate/repositories.js";
import { cached, type Scope } from "../scope.js";
import { blobStart } from "./files.js";

/** The prefix of cached shared files, which a push to another repository can change unseen. */
export const SHARED_FILE_FACTS = "shared-file:";
const SHARED_FILE_MAX_AGE_MS = 60_000;
const LONGEST_CHAIN = 5;
const PARSES_KEPT = 200;

const parses = new Memo<ConfigResult>(PARSES_KEPT);
const targets = new Memo<ExtendsTarget | null>(PARSES_KEPT);

/** The configuration of a commit, or null when it has none. */
export async function configAt(scope: Scope, files: PolicyFiles): Promise<ConfigResult | null> {
  if (files.config === null) {
    return null;
  }
  const { path, blob } = files.config;
  const own = { file: path, source: await blobStart(scope, blob, LIMITS.configBytes) };
  return parseOnce(own, await inheritedBy(scope, own));
}

function parseOnce(own: ConfigSource, inherited: ConfigSource[]): ConfigResult {
  const key = digestOf([own, ...inherited].map(({ file, source }) => [file, sha256(source)]));
  return parses.recall(key, () => parseConfig(own.source, { file: own.file, inherited }));
}

/** A chain that stops short, at a missing file or a loop, is the parser's to report. */
async function inheritedBy(scope: Scope, own: ConfigSource): Promise<ConfigSource[]> {
  const chain: ConfigSource[] = [];
  let from = { owner: scope.api.at.owner, path: own.file, source: own.source };
  while (chain.length < LONGEST_CHAIN) {
    const { source } = from;
    const target = targets.recall(sha256(source), () => extendsTarget(source));
    if (target === null) {
      break;
    }
    const place = {
      owner: target.owner ?? from.owner,
      repo: target.repo,
      path: target.path ?? from.path,
    };
    const file = `${place.owner}/${place.repo}:${place.path}`;
    const base64 = await cached(
      scope,
      {
        key: SHARED_FILE_FACTS + file,
        schema: z.string().nullable(),
        maxAgeMs: SHARED_FILE_MAX_AGE_MS,
      },
      async () => (await readSharedFile(scope.api, place))?.toString("base64") ?? null,
    );
    if (base64 === null || chain.some((earlier) => earlier.file === file)) {
      break;
    }
    from = { ...place, source: Buffer.from(base64, "base64") };
    chain.push({ file, source: from.source });
  }
  return chain;
}

export interface ConfigInForce {
  /** Null when the repository has no file, or has never had a valid one. */
  config: Config | null;
  /** What is wrong with the default branch's file, while an older one stays in force. */
  errors: ConfigError[];
}

export async function configInForce(
  scope: Scope,
  defaultBranch: PolicyFiles | null,
): Promise<ConfigInForce> {
  const { db, repository } = scope;
  const result = defaultBranch && (await configAt(scope, defaultBranch));
  if (result === null) {
    await forgetConfig(db, repository.id);
    return { config: null, errors: [] };
  }
  if (result.valid) {
    await keepValidConfig(db, repository.id, result.config);
    return { config: result.config, errors: [] };
  }
  return { config: await lastValidConfig(db, repository.id), errors: result.errors };
}
