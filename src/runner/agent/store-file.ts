import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { StoredFile } from "../../model/agent/handback.js";
import { sha256 } from "../../model/digest.js";

/** Writes a file of the artifact, and gives what the manifest says of it. */
export function storeFile(evidence: string, path: string, content: Buffer): StoredFile {
  mkdirSync(dirname(join(evidence, path)), { recursive: true });
  writeFileSync(join(evidence, path), content);
  return { path, bytes: content.length, sha256: sha256(content) };
}
