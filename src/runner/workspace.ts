import { realpathSync } from "node:fs";
import { LIMITS } from "../model/limits.js";
import type { Plan } from "../model/plan.js";
import { messageOf, UserError } from "../model/user-error.js";
import { shortSha } from "../rules/gate/words.js";
import { Locator } from "./content/locate.js";
import { type ContentContext, loadSchemaGate } from "./content/measure.js";
import { listFiles } from "./git.js";
import { cleanText, type Secrets } from "./log/redactor.js";
import { applyPins, exportPins, type Pins } from "./pins.js";
import { checkEnvironment, secretValues } from "./process/environment.js";

export interface WorkspaceOptions {
  /** The folder that the checks run in. Pinned files are changed there while they run. */
  work: string;
  /** A git checkout that holds the plan's `pin_commit`. It may be `work` itself. */
  trusted: string;
  env: NodeJS.ProcessEnv;
  /** Ends the running check, and starts no other. */
  signal: AbortSignal;
}

/** What all the checks of one run share. */
export interface Workspace extends ContentContext {
  scratch: string;
  env: NodeJS.ProcessEnv;
  signal: AbortSignal;
  secrets: Secrets;
  logBytes: number;
  /** The files that git listed before anything ran. */
  files: string[];
  /** Runs `work` with the base's version of the files under `globs` in place. */
  withPins<T>(globs: string[][], work: () => Promise<T>): Promise<T>;
}

export async function openWorkspace(
  plan: Plan,
  options: WorkspaceOptions,
  scratch: string,
): Promise<Workspace> {
  const root = realpathSync.native(options.work);
  const files = await listFiles(root).catch(() => []);
  const secrets = { policy: plan.secrets, values: secretValues(options.env) };
  const artifacts = plan.endpoints.flatMap(({ endpoint }) => endpoint.artifacts_expected);
  const reports = artifacts.filter(({ format }) => format === "junit");
  if (artifacts.some(({ json_schema }) => json_schema !== null)) {
    // Now, because a check may remove the node_modules that Proofgate is installed in.
    await loadSchemaGate();
  }
  const pins = await pinsOf(plan, options.trusted, { work: root, scratch });
  return {
    root,
    scratch,
    files,
    secrets,
    env: checkEnvironment(options.env),
    signal: options.signal,
    locator: new Locator(root, files),
    // Shares that keep the artifact and its manifest within what the App accepts.
    logBytes: Math.min(LIMITS.logBytes, share(LIMITS.artifactUnzippedBytes, plan.endpoints.length)),
    nameCharacters: share(LIMITS.manifestBytes, reports.length),
    clean: (text) => cleanText(text, secrets),
    withPins: (globs, work) => withPins(pins, globs, work),
  };
}

/** A failure is kept for the checks that need pins. The others can still run. */
async function pinsOf(
  plan: Plan,
  trusted: string,
  folders: { work: string; scratch: string },
): Promise<Pins | UserError | null> {
  const globs = plan.endpoints.map(({ endpoint }) => endpoint.pin).filter((pin) => pin.length > 0);
  if (plan.pin_commit === null || globs.length === 0) {
    return null;
  }
  const commit = plan.pin_commit;
  return exportPins({ trusted, commit }, globs, folders).catch(
    (error: unknown) =>
      new UserError(
        `The pinned files can't be restored, so make sure that the trusted checkout has commit ${shortSha(commit)} (${messageOf(error)}).`,
      ),
  );
}

async function withPins<T>(
  pins: Pins | UserError | null,
  globs: string[][],
  work: () => Promise<T>,
): Promise<T> {
  if (pins === null || globs.flat().length === 0) {
    return work();
  }
  if (pins instanceof UserError) {
    throw pins;
  }
  const putBack = applyPins(pins, globs);
  try {
    return await work();
  } finally {
    putBack();
  }
}

/** One user's part of half a limit. */
function share(limit: number, users: number): number {
  return Math.floor(limit / 2 / Math.max(1, users));
}
