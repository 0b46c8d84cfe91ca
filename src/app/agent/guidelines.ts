import { z } from "zod";
import { digestOf } from "../../model/digest.js";
import { decodeLeniently } from "../../model/text.js";
import type { Unit } from "../../model/unit.js";
import { guidelineFiles } from "../../rules/agent/guidelines.js";
import { blobStart } from "../policy/files.js";
import { cached, type Scope } from "../scope.js";

/** More than a brief has room for. */
const GUIDELINE_BYTES = 64 * 1024;

const filesSchema = z.array(z.object({ path: z.string(), sha: z.string() }));

/** `commit` is the default branch's, so that no agent can write its own guidelines. */
export async function guidelinesAt(
  scope: Scope,
  commit: string,
  unit: Unit,
): Promise<{ path: string; text: string }[]> {
  const key = `guidelines:${commit}:${digestOf(unit.scope)}`;
  const files = await cached(scope, { key, schema: filesSchema }, async () =>
    guidelineFiles((await scope.tree(commit)) ?? [], unit.scope),
  );
  const guidelines = [];
  for (const { path, sha } of files) {
    guidelines.push({ path, text: decodeLeniently(await blobStart(scope, sha, GUIDELINE_BYTES)) });
  }
  return guidelines.filter(({ text }) => text.trim() !== "");
}
