import { z } from "zod";
import { unless } from "../../../github/errors.js";
import { compareCommits, readBlob } from "../../../github/read/git.js";
import { readCitation } from "../../../model/agent/plan/citation.js";
import type { Draft } from "../../../model/agent/plan/draft.js";
import type { DraftFacts } from "../../../rules/agent/plan/decide.js";
import { cached, type Scope } from "../../scope.js";

const LINE_FEED = 0x0a;

/** Which of the things that a draft cites are there at a commit, by GitHub's word. */
export async function lookUpCitations(
  scope: Scope,
  { claims }: Draft,
  commit: string,
): Promise<Pick<DraftFacts, "files" | "commits">> {
  const cited = claims.flatMap(({ cites }) => cites.map(readCitation));
  const paths = new Set(cited.flatMap((each) => (each?.kind === "lines" ? each.path : [])));
  const ids = new Set(cited.flatMap((each) => (each?.kind === "commit" ? each.id : [])));

  const tree = paths.size === 0 ? [] : await scope.tree(commit);
  const files = [];
  for (const { path, sha } of (tree ?? []).filter((entry) => paths.has(entry.path))) {
    files.push({ path, lines: await linesIn(scope, sha) });
  }
  const commits = [];
  for (const id of ids) {
    // GitHub also serves commits of other branches and of forks. An ancestor is its own merge base.
    const comparison = await unless([422], compareCommits(scope.api, commit, id));
    if (comparison?.merge_base.startsWith(id)) {
      commits.push(id);
    }
  }
  return { files: tree && files, commits };
}

function linesIn(scope: Scope, blob: string): Promise<number> {
  return cached(scope, { key: `lines:${blob}`, schema: z.number() }, async () => {
    const bytes = (await readBlob(scope.api, blob)) ?? Buffer.alloc(0);
    const ends = bytes.reduce((count, byte) => count + (byte === LINE_FEED ? 1 : 0), 0);
    return ends + (bytes.length === 0 || bytes.at(-1) === LINE_FEED ? 0 : 1);
  });
}
