import {
  type AgentChange,
  type ChangedFile,
  type ChangeRefusal,
  contentPath,
} from "../../../model/agent/handback.js";
import { sha256 } from "../../../model/digest.js";
import { messageOf } from "../../../model/user-error.js";
import type { Key } from "../keys.js";
import { storeFile } from "../store-file.js";
import { earlyRefusal, filteredFile, leakedKey, overLimit } from "./refusal.js";
import type { PrivateRepository } from "./repository.js";
import { addedLines, type Difference, type LineRun, stage } from "./stage.js";
import { readTreeState, type TreeState, touchedFiles } from "./touched.js";

/** Git's own test for a binary file is a zero byte this near its start. */
const SNIFFED_BYTES = 8_000;

export interface Baseline {
  repository: PrivateRepository;
  /** As the agent found it. */
  state: TreeState;
}

/** What differs from the commit, with the new contents stored in `evidence`. */
export async function captureChange(
  baseline: Baseline,
  keys: readonly Key[],
  evidence: string,
): Promise<AgentChange> {
  const outcome = await changedFiles(baseline, keys, evidence).catch(
    (error: unknown): ChangeRefusal => ({
      code: "unsupported",
      message: `Git can't read the change (${messageOf(error)}).`,
    }),
  );
  return Array.isArray(outcome)
    ? { files: outcome, refusal: null }
    : { files: [], refusal: outcome };
}

async function changedFiles(
  { repository, state }: Baseline,
  keys: readonly Key[],
  evidence: string,
): Promise<ChangedFile[] | ChangeRefusal> {
  const touched = touchedFiles(state, await readTreeState(repository));
  if (touched.length === 0) {
    return [];
  }
  const early = earlyRefusal(touched) ?? (await filteredFile(repository, touched));
  if (early !== null) {
    return early;
  }
  const differences = await stage(repository, touched);
  const sizes = new Map(touched.map(({ path, after }) => [path, after?.bytes ?? 0]));
  const bytes = differences.reduce(
    (sum, { after }) => sum + (sizes.get(after?.path ?? "") ?? 0),
    0,
  );
  const tooMuch = overLimit(differences.length, bytes);
  if (tooMuch !== null) {
    return tooMuch;
  }

  const blobs = await repository.blobs(differences.flatMap(({ after }) => after?.blob ?? []));
  const contentOf = ({ after }: Difference): Buffer =>
    blobs.get(after?.blob ?? "") ?? Buffer.alloc(0);
  for (const difference of differences) {
    const leak = await leakedKey(repository, difference, contentOf(difference), keys);
    if (leak !== null) {
      return leak;
    }
  }

  const added = await addedLines(repository);
  return differences.map((difference): ChangedFile => {
    const { before, after } = difference;
    const content = contentOf(difference);
    return {
      before,
      after: after && {
        ...after,
        content: storeFile(evidence, contentPath(sha256(content)), content),
        added_lines: newLines(difference, content, added),
      },
    };
  });
}

function newLines(
  { before, after }: Difference,
  content: Buffer,
  added: ReadonlyMap<string, LineRun[]>,
): LineRun[] | null {
  if (content.subarray(0, SNIFFED_BYTES).includes(0)) {
    return null;
  }
  if (before?.blob === after?.blob || content.length === 0) {
    return [];
  }
  // Git gives no lines for a file that was binary, or a link, before.
  return added.get(`${before?.blob}..${after?.blob}`) ?? [[1, lineCount(content)]];
}

function lineCount(content: Buffer): number {
  let count = 0;
  for (let at = 0; at < content.length; count += 1) {
    at = content.indexOf("\n", at) + 1 || content.length;
  }
  return count;
}
