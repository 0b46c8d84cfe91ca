import { cp } from "node:fs/promises";
import { dirname, join } from "node:path";
import { DefaultArtifactClient, GHESNotSupportedError } from "@actions/artifact";
import * as core from "@actions/core";
import { storedFiles } from "../src/model/agent/handback.js";
import { MANIFEST_PATH } from "../src/model/manifest.js";
import { UserError } from "../src/model/user-error.js";
import type { RunOutcome } from "../src/runner/run.js";

/** Uploads the manifest and the files that it names, or sets just those out for a later step. */
export async function handOver(name: string, outcome: RunOutcome): Promise<void> {
  const folder = dirname(outcome.manifestPath);
  const { handback } = outcome.manifest.predicate;
  const logs = outcome.endpoints.map(({ observation }) => observation.log);
  const named = handback ? storedFiles(handback) : logs;
  const paths = [MANIFEST_PATH, ...named.map(({ path }) => path)];
  const isLeft = core.getInput("upload").toLowerCase() === "false";
  await (isLeft ? setOut : upload)(name, folder, paths);
}

async function upload(name: string, folder: string, paths: string[]): Promise<void> {
  const files = paths.map((path) => join(folder, path));
  try {
    await new DefaultArtifactClient().uploadArtifact(name, files, folder);
  } catch (error) {
    if (error instanceof GHESNotSupportedError) {
      throw new UserError(
        "GitHub Enterprise Server has only the older artifact service. Run `proofgate init --enterprise-server`, which adds a step for it, and merge the change.",
      );
    }
    throw error;
  }
}

async function setOut(name: string, folder: string, paths: string[]): Promise<void> {
  const copy = `${folder}-artifact`;
  for (const path of paths) {
    await cp(join(folder, path), join(copy, path));
  }
  core.setOutput("artifact-name", name);
  core.setOutput("artifact-path", copy);
}
