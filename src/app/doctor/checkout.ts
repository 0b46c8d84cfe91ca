import { readFile } from "node:fs/promises";
import { join } from "node:path";
import type { ConfigResult } from "../../model/config/parse.js";
import { AGENT_WORKFLOW_PATH, CONFIG_PATHS, WORKFLOW_PATH } from "../../model/config/paths.js";
import type { Config } from "../../model/config/schema.js";
import type { FileFacts, Shipped, Unpublished } from "../../model/doctor/facts.js";
import type { Finding } from "../../model/doctor/report.js";
import { decodeLeniently } from "../../model/text.js";
import { messageOf } from "../../model/user-error.js";
import { fileFindings, publishedFinding } from "../../rules/doctor/files.js";
import { git, gitRecords } from "../../runner/git.js";
import { configPathIn, readConfigFile } from "../../runner/local-config.js";
import { findBase, repositoryRoot } from "../desk/base.js";
import { readShipped, textBlobId } from "./shipped.js";

export interface Checkout {
  config: Config | null;
  /** Where `origin` is, if its address looks like that of a repository on some GitHub. */
  origin: { hostname: string; repository: string } | null;
  /** About the files as they are on disk. */
  findings: Finding[];
  /** Whether they are on the default branch. Null when there are none. */
  published: Finding | null;
}

/** Null when the folder is in no git repository and has no configuration. */
export async function examineCheckout(folder: string): Promise<Checkout | null> {
  const root = await repositoryRoot(folder).catch(() => (configPathIn(folder) ? folder : null));
  if (root === null) {
    return null;
  }
  const shipped = await readShipped();
  const onDisk = await readFiles(root, shipped);
  const files = await fileFacts(root, onDisk, shipped);
  return {
    config: files.config?.config ?? null,
    origin: originOf(await git(root, ["config", "remote.origin.url"]).catch(() => "")),
    findings: fileFindings(files, shipped),
    published: onDisk.size > 0 ? publishedFinding(await unpublished(root, onDisk)) : null,
  };
}

async function readFiles(root: string, shipped: Shipped): Promise<Map<string, Buffer>> {
  const own = [...CONFIG_PATHS, WORKFLOW_PATH, AGENT_WORKFLOW_PATH];
  const files = new Map<string, Buffer>();
  for (const path of [...own, ...Object.keys(shipped.action_blobs)]) {
    const bytes = await readFile(join(root, path)).catch(() => null);
    if (bytes !== null) {
      files.set(path, bytes);
    }
  }
  return files;
}

async function fileFacts(
  root: string,
  onDisk: Map<string, Buffer>,
  shipped: Shipped,
): Promise<FileFacts> {
  function textAt(path: string): string | null {
    const bytes = onDisk.get(path);
    return bytes ? decodeLeniently(bytes) : null;
  }
  const action = [...onDisk].filter(([path]) => path in shipped.action_blobs);
  return {
    where: "in this checkout",
    config: await configIn(root),
    workflow: textAt(WORKFLOW_PATH),
    agent_workflow: textAt(AGENT_WORKFLOW_PATH),
    action_blobs: Object.fromEntries(action.map(([path, bytes]) => [path, textBlobId(bytes)])),
  };
}

async function configIn(root: string): Promise<ConfigResult | null> {
  const file = configPathIn(root);
  if (file === null) {
    return null;
  }
  return readConfigFile(join(root, file), file).catch((error: unknown): ConfigResult => {
    const errors = [{ file, line: 1, path: "", message: messageOf(error) }];
    return { valid: false, config: null, errors, advice: [] };
  });
}

async function unpublished(root: string, onDisk: Map<string, Buffer>): Promise<Unpublished | null> {
  const base = await findBase(root, null).catch(() => null);
  if (base === null) {
    return null;
  }
  const paths = [...onDisk.keys()];
  const list = ["-z", "--name-only", base.commit, "--", ...paths];
  const present = await gitRecords(root, ["ls-tree", ...list]);
  const changed = await gitRecords(root, ["diff", ...list]);
  return {
    branch: base.name,
    is_remote: base.name.startsWith("origin/"),
    paths: paths.filter((path) => !present.includes(path) || changed.includes(path)),
  };
}

function originOf(remote: string): Checkout["origin"] {
  const address = remote.trim().replace(/^([\w.-]+@[\w.-]+):/, "ssh://$1/");
  const url = URL.canParse(address) ? new URL(address) : null;
  const repository = /^\/([\w-]+\/[\w.-]+?)(?:\.git)?\/?$/.exec(url?.pathname ?? "")?.[1];
  return url && repository ? { hostname: url.hostname, repository } : null;
}
