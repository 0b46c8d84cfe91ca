import { z } from "zod";
import { readBlob } from "../../github/read/git.js";
import { readPolicyFiles } from "../../github/read/policy-files.js";
import { type PolicyFiles, policyFilesSchema } from "../../model/repository.js";
import { cached, type Scope } from "../scope.js";

export function policyFilesAt(scope: Scope, commit: string): Promise<PolicyFiles> {
  return cached(scope, { key: `policy-files:${commit}`, schema: policyFilesSchema }, () =>
    readPolicyFiles(scope.api, commit),
  );
}

/** A blob's first bytes: one more than `maxBytes`, so that its reader can tell it is too long. */
export async function blobStart(scope: Scope, sha: string, maxBytes: number): Promise<Buffer> {
  const base64 = await cached(scope, { key: `blob:${sha}`, schema: z.string() }, async () => {
    const bytes = await readBlob(scope.api, sha);
    if (bytes === null) {
      throw new Error(`GitHub does not serve the policy file with the id ${sha}.`);
    }
    return bytes.subarray(0, maxBytes + 1).toString("base64");
  });
  return Buffer.from(base64, "base64");
}
