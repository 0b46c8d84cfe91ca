import { z } from "zod";
import type { ChangedFile, TreeEntry } from "../../model/gate/change.js";
import type { RepositoryApi } from "../client.js";
import { isDiffTooLarge, unless } from "../errors.js";

/** A comparison lists no more files than this, and does not say when there were more. */
const COMPARE_FILE_LIMIT = 300;

export interface PatchedFile extends ChangedFile {
  /** The blob at the head. */
  sha: string | null;
  /** GitHub gives none for a binary or a large file. */
  patch: string | null;
}

const STATUSES: Record<string, ChangedFile["status"]> = {
  added: "added",
  copied: "added",
  removed: "removed",
  renamed: "renamed",
};

const fileSchema = z
  .object({
    filename: z.string(),
    previous_filename: z.string().optional(),
    status: z.string(),
    additions: z.number(),
    deletions: z.number(),
    sha: z.string().nullable(),
    patch: z.string().optional(),
  })
  .transform(
    (file): PatchedFile => ({
      path: file.filename,
      previous_path: file.status === "renamed" ? (file.previous_filename ?? null) : null,
      status: STATUSES[file.status] ?? "modified",
      additions: file.additions,
      deletions: file.deletions,
      sha: file.sha,
      // A copy's patch is against its source, so it leaves out most of what the file adds.
      patch: file.status === "copied" ? null : (file.patch ?? null),
    }),
  );

const comparisonSchema = z.object({
  merge_base_commit: z.object({ sha: z.string() }),
  behind_by: z.number(),
  commits: z.array(z.object({ sha: z.string(), commit: z.object({ message: z.string() }) })),
  files: z.array(fileSchema).optional(),
});

export interface Comparison {
  merge_base: string;
  behind_by: number;
  commits: { sha: string; subject: string; message: string }[];
  files: PatchedFile[];
  /** False when GitHub cut the list short, or gave up on the diff and listed nothing. */
  has_all_files: boolean;
}

async function unlessTooLarge<Reply>(call: Promise<Reply>): Promise<Reply | undefined> {
  try {
    return await call;
  } catch (error) {
    if (isDiffTooLarge(error)) {
      return undefined;
    }
    throw error;
  }
}

/** Null when the two share no history, or one of them is gone. */
export async function compareCommits(
  api: RepositoryApi,
  base: string,
  head: string,
): Promise<Comparison | null> {
  const compare = api.octokit.rest.repos.compareCommitsWithBasehead;
  const range = { ...api.at, basehead: `${base}...${head}` };
  const whole = await unlessTooLarge(unless([404], compare(range)));
  if (whole === null) {
    return null;
  }
  // A later page has the merge base, and no diff to work out.
  const reply = whole ?? (await compare({ ...range, per_page: 1, page: 2 }));
  const { merge_base_commit, behind_by, commits, files } = comparisonSchema.parse(reply.data);
  return {
    merge_base: merge_base_commit.sha,
    behind_by,
    commits: (whole ? commits : []).map(({ sha, commit }) => ({
      sha,
      subject: commit.message.split("\n", 1).join(""),
      message: commit.message,
    })),
    files: files ?? [],
    has_all_files: whole !== undefined && files !== undefined && files.length < COMPARE_FILE_LIMIT,
  };
}

/**
 * This route takes no commit: the caller must prove that the list is of the head that it means.
 * Empty when GitHub gives up on the diff as too large.
 */
export async function readPullFiles(api: RepositoryApi, number: number): Promise<PatchedFile[]> {
  const files = await unlessTooLarge(
    api.octokit.paginate(api.octokit.rest.pulls.listFiles, {
      ...api.at,
      pull_number: number,
      per_page: 100,
    }),
  );
  return z.array(fileSchema).parse(files ?? []);
}

const treeSchema = z.object({
  truncated: z.boolean(),
  tree: z.array(
    z.object({ path: z.string(), mode: z.string(), type: z.string(), sha: z.string() }),
  ),
});

/** Every file and submodule of a commit, or null when GitHub can't list them all. */
export async function readTree(api: RepositoryApi, commit: string): Promise<TreeEntry[] | null> {
  const reply = await unless(
    [404, 422],
    api.octokit.rest.git.getTree({ ...api.at, tree_sha: commit, recursive: "1" }),
  );
  const listing = reply && treeSchema.parse(reply.data);
  if (listing === null || listing.truncated) {
    return null;
  }
  return listing.tree
    .filter((entry) => entry.type !== "tree")
    .map(({ path, mode, sha }) => ({ path, mode, sha }));
}

const contentSchema = z.object({ content: z.string(), encoding: z.literal("base64") });

/** Null for what GitHub won't serve as a blob: a submodule, or a file over 100 MB. */
export async function readBlob(api: RepositoryApi, sha: string): Promise<Buffer | null> {
  const reply = await unless(
    [403, 404, 422],
    api.octokit.rest.git.getBlob({ ...api.at, file_sha: sha }),
  );
  return reply && Buffer.from(contentSchema.parse(reply.data).content, "base64");
}

/** A file on the default branch of any repository, or null when the App can't read it. */
export async function readSharedFile(
  api: RepositoryApi,
  file: { owner: string; repo: string; path: string },
): Promise<Buffer | null> {
  const reply = await unless([403, 404], api.octokit.rest.repos.getContent({ ...file }));
  const found = contentSchema.safeParse(reply?.data).data;
  return found ? Buffer.from(found.content, "base64") : null;
}
