import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parseConfig } from "../../model/config/parse.js";
import { AGENT_WORKFLOW_PATH, CONFIG_PATHS, WORKFLOW_PATH } from "../../model/config/paths.js";
import { decodeLeniently } from "../../model/text.js";
import { messageOf, UserError } from "../../model/user-error.js";
import { configPathIn } from "../../runner/local-config.js";
import { ACTION_FOLDER, actionCalledBy, actionCopy, COPIED_ACTION, withAction } from "./action.js";
import { isForEnterpriseServer } from "./enterprise-server.js";
import { isUneditedRelease, LOCK_PATH, lockText, parseLock } from "./lock.js";
import { mergeEdits } from "./merge.js";
import { packagedFile } from "./packaged.js";
import { SCHEMA_PATH, starterConfig } from "./starter/config.js";
import { PRETTIER_IGNORE, prettierIgnoring } from "./starter/prettier.js";
import { openCheckout } from "./starter/toolchain.js";
import { withToolchainSteps } from "./starter/workflow.js";
import { templatesFor } from "./templates.js";

export interface FileChange {
  /** From the repository's root. */
  path: string;
  content: string | Buffer;
  /** A `conflict` is the newest version of an edited file, to be written beside it. */
  kind: "new" | "upgrade" | "merge" | "conflict";
}

/** What `init` would write. `action` is a workflow's `uses`. What is not chosen stays as it is. */
export async function planScaffolding(
  root: string,
  action?: string,
  enterpriseServer?: boolean,
): Promise<FileChange[]> {
  const configPath = configPathIn(root);
  const source = configPath === null ? starterConfig(root) : (bytesOf(root, configPath) ?? "");
  const { config } = parseConfig(source, { file: configPath ?? CONFIG_PATHS[0] });
  const workflow = textOf(root, WORKFLOW_PATH) ?? "";
  const uses = action ?? actionCalledBy(workflow) ?? COPIED_ACTION;
  const lock = textOf(root, LOCK_PATH);
  const originals = lock === null ? {} : parseLock(lock);
  const wasEnterprise = isForEnterpriseServer(workflow);
  const templates = await templatesFor(config, enterpriseServer ?? wasEnterprise);
  const likeliest = await templatesFor(config, wasEnterprise);

  const changes: FileChange[] = [];
  if (configPath === null) {
    changes.push({ path: CONFIG_PATHS[0], content: source, kind: "new" });
    const written = [CONFIG_PATHS[0], SCHEMA_PATH, `${ACTION_FOLDER}/`, ...Object.keys(templates)];
    changes.push(...hideFromPrettier(root, written));
  }
  for (const [path, newest] of Object.entries(templates)) {
    const past = { original: originals[path], likeliest: likeliest[path] ?? newest };
    changes.push(...(await upgrade(root, { path, newest, uses, ...past })));
  }
  const generated = {
    ...(uses === COPIED_ACTION && (await actionCopy())),
    [SCHEMA_PATH]: await packagedFile("schema/proofgate.schema.json"),
    [LOCK_PATH]: Buffer.from(lockText({ ...originals, ...templates })),
  };
  return [...changes, ...Object.entries(generated).flatMap((file) => replace(root, ...file))];
}

/** The same, as contents by path. */
export async function missingScaffolding(root: string): Promise<Record<string, string | Buffer>> {
  const changes = await planScaffolding(root);
  return Object.fromEntries(changes.map(({ path, content }) => [path, content]));
}

/** The files that `init` would leave, with the user's own as they are on disk, committed or not. */
export async function wholeScaffolding(root: string): Promise<Record<string, string | Buffer>> {
  const files: Record<string, string | Buffer> = {};
  const written = Object.keys({ ...(await templatesFor(null, false)), ...(await actionCopy()) });
  for (const path of [...CONFIG_PATHS, AGENT_WORKFLOW_PATH, SCHEMA_PATH, LOCK_PATH, ...written]) {
    const own = bytesOf(root, path);
    if (own !== null) {
      files[path] = own;
    }
  }
  return { ...files, ...(await missingScaffolding(root)) };
}

function hideFromPrettier(root: string, paths: string[]): FileChange[] {
  const content = prettierIgnoring(openCheckout(root), paths);
  const kind = existsSync(join(root, PRETTIER_IGNORE)) ? "merge" : "new";
  return content === null ? [] : [{ path: PRETTIER_IGNORE, content, kind }];
}

interface Template {
  path: string;
  newest: string;
  /** What was written last time, where the lock tells. */
  original: string | undefined;
  /** What an edited file is taken to have come from, where it does not. */
  likeliest: string;
  uses: string;
}

async function upgrade(root: string, template: Template): Promise<FileChange[]> {
  const { path, uses } = template;
  const newest = withAction(template.newest, uses);
  const saved = textOf(root, path);
  if (saved === null) {
    return [{ path, content: withToolchainSteps(newest, root), kind: "new" }];
  }
  const present = saved.replaceAll("\r\n", "\n");
  const edited = withAction(present, uses);
  const known = template.original ?? (isUneditedRelease(present) ? present : template.likeliest);
  const original = withAction(known, uses);
  const merged = original === newest ? edited : await mergeEdits({ edited, original, newest });

  const changes: FileChange[] = [];
  const result = merged ?? edited;
  if (result !== present) {
    const content = saved.includes("\r\n") ? result.replaceAll("\n", "\r\n") : result;
    changes.push({ path, content, kind: result === newest ? "upgrade" : "merge" });
  }
  if (merged === null) {
    changes.push({ path: `${path}.new`, content: newest, kind: "conflict" });
  }
  return changes;
}

/** For a file that is Proofgate's alone. A checkout may have converted its line endings. */
function replace(root: string, path: string, content: Buffer): FileChange[] {
  const present = bytesOf(root, path);
  if (present === null) {
    return [{ path, content, kind: "new" }];
  }
  const isCurrent =
    present.equals(content) || present.toString().replaceAll("\r\n", "\n") === content.toString();
  return isCurrent ? [] : [{ path, content, kind: "upgrade" }];
}

function bytesOf(root: string, path: string): Buffer | null {
  const file = join(root, path);
  try {
    return existsSync(file) ? readFileSync(file) : null;
  } catch (error) {
    throw new UserError(`Can't read ${path}: ${messageOf(error)}`);
  }
}

function textOf(root: string, path: string): string | null {
  const bytes = bytesOf(root, path);
  return bytes && decodeLeniently(bytes);
}
