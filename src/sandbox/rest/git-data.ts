import { z } from "zod";
import { reading, writing } from "../access.js";
import { checkEdits, checkWorkflowsAt } from "../domain/files.js";
import { pushRef } from "../domain/refs.js";
import { signatureOf } from "../domain/repositories.js";
import { ApiError, found } from "../errors.js";
import { tryGit } from "../git/command.js";
import { NO_COMMIT } from "../git/objects.js";
import { bodyOf, type Call, enter, param, type Server } from "../http/context.js";
import type { Scope } from "../hub.js";
import { type Json, nodeId } from "../json/accounts.js";
import { gitCommitJson, refJson } from "../json/git.js";
import { apiUrl } from "../json/repository.js";
import { rawReply, wrappedBase64 } from "./contents.js";
import { REPO } from "./routes.js";

const GIT = `${REPO}/git`;
const MAX_TREE_ENTRIES = 100_000;
const MAX_TREE_BYTES = 7 * 1024 * 1024;
const MAX_BLOB_BYTES = 100 * 1024 * 1024;
/** GitHub names no limit. This is about where it is reported to time out. */
const SLOW_TREE = { entries: 200, bytes: 2_500_000 };
const READING = reading("contents");
const WRITING = writing("contents");

const shaSchema = z.string().regex(/^[0-9a-f]{40}$/);
const blobSchema = z.object({
  content: z.string(),
  encoding: z.enum(["utf-8", "base64"]).default("utf-8"),
});
const placeSchema = z.object({
  path: z.string(),
  mode: z.enum(["100644", "100755", "120000", "160000"]),
});
const treeSchema = z.object({
  base_tree: z.string().optional(),
  tree: z.array(
    z.union([
      placeSchema.extend({ content: z.string() }),
      placeSchema.extend({ sha: shaSchema.nullable() }),
    ]),
  ),
});
const commitSchema = z.object({
  message: z.string(),
  tree: shaSchema,
  parents: z.array(shaSchema).default([]),
});

function existing({ repo }: Scope, type: string, sha: string): string {
  if (repo.git.object(sha)?.type !== type) {
    throw new ApiError(422, `Object does not exist: no ${type} ${sha}`);
  }
  return sha;
}

function treeNamed({ repo }: Scope, name: string): string {
  return repo.git.object(name)?.type === "tree" ? name : found(repo.git.findCommit(name)).tree;
}

function treeJson({ hub, repo }: Scope, sha: string, recursive: boolean): Json {
  const root = `${apiUrl(hub, repo)}/git`;
  const entries = repo.git.listTree(sha, recursive);
  const tree: Json[] = [];
  let bytes = 0;
  for (const { size, ...entry } of entries.slice(0, MAX_TREE_ENTRIES)) {
    bytes += JSON.stringify(entry).length;
    if (bytes > MAX_TREE_BYTES) {
      break;
    }
    tree.push({
      ...entry,
      ...(entry.type === "blob" && { size }),
      ...(entry.type !== "commit" && { url: `${root}/${entry.type}s/${entry.sha}` }),
    });
  }
  return { sha, url: `${root}/trees/${sha}`, tree, truncated: tree.length < entries.length };
}

function checkEntries(
  { hub, repo, actor }: Scope,
  base: string | null,
  entries: z.infer<typeof treeSchema>["tree"],
): void {
  const isSlow =
    entries.length > SLOW_TREE.entries || JSON.stringify(entries).length > SLOW_TREE.bytes;
  if (isSlow && actor.app === hub.state.app) {
    throw new ApiError(422, "Sorry, your request timed out. Build the tree incrementally.");
  }
  const removed = entries.filter((entry) => "sha" in entry && entry.sha === null);
  const present = base === null || removed.length === 0 ? [] : repo.git.listTree(base, true);
  const paths = new Set(present.map(({ path }) => path));
  if (removed.some(({ path }) => !paths.has(path))) {
    throw new ApiError(422, "GitRPC::BadObjectState");
  }
}

function existingRef(c: Call, { repo }: Scope): { ref: string; sha: string } {
  const ref = `refs/${param(c, "ref")}`;
  const sha = repo.git.refs.get(ref);
  if (!sha) {
    throw new ApiError(c.req.method === "GET" ? 404 : 422, "Reference does not exist");
  }
  return { ref, sha };
}

function mountRefs(server: Server): void {
  server.get(`${GIT}/ref/:ref{.+}`, (c) => {
    const scope = enter(c, READING);
    const { ref, sha } = existingRef(c, scope);
    return c.json(refJson(scope, ref, sha));
  });

  server.post(`${GIT}/refs`, (c) => {
    const scope = enter(c, WRITING);
    const { git } = scope.repo;
    const { ref, sha } = bodyOf(
      c,
      z.object({ ref: z.string().regex(/^refs\/[^/\0]+\/[^\0]+$/), sha: shaSchema }),
    );
    if (
      [...git.refs.keys()].some(
        (other) => `${other}/`.startsWith(`${ref}/`) || ref.startsWith(`${other}/`),
      )
    ) {
      throw new ApiError(422, "Reference already exists");
    }
    if (!tryGit(git.directory, ["check-ref-format", ref]).ok) {
      throw new ApiError(422, `${ref} is not a valid ref name.`);
    }
    checkWorkflowsAt(scope, existing(scope, "commit", sha));
    pushRef(scope, ref, sha);
    return c.json(refJson(scope, ref, sha), 201);
  });

  server.patch(`${GIT}/refs/:ref{.+}`, (c) => {
    const scope = enter(c, WRITING);
    const { ref, sha: before } = existingRef(c, scope);
    const { sha, force } = bodyOf(
      c,
      z.object({ sha: shaSchema, force: z.boolean().default(false) }),
    );
    checkWorkflowsAt(scope, existing(scope, "commit", sha));
    if (!force && !scope.repo.git.isAncestor(before, sha)) {
      throw new ApiError(422, "Update is not a fast forward");
    }
    pushRef(scope, ref, sha);
    return c.json(refJson(scope, ref, sha));
  });

  server.delete(`${GIT}/refs/:ref{.+}`, (c) => {
    const scope = enter(c, WRITING);
    pushRef(scope, existingRef(c, scope).ref, NO_COMMIT);
    return c.body(null, 204);
  });
}

export function mountGitData(server: Server): void {
  mountRefs(server);

  server.get(`${GIT}/blobs/:sha`, (c) => {
    const { hub, repo } = enter(c, READING);
    const sha = param(c, "sha");
    const bytes = found(repo.git.object(sha)?.type === "blob" ? repo.git.blob(sha) : null);
    if (bytes.length > MAX_BLOB_BYTES) {
      throw new ApiError(403, "This API returns blobs up to 100 MB in size.");
    }
    const url = `${apiUrl(hub, repo)}/git/blobs/${sha}`;
    return (
      rawReply(c, bytes) ??
      c.json({
        sha,
        node_id: nodeId("Blob", `${repo.id}:${sha}`),
        size: bytes.length,
        url,
        content: wrappedBase64(bytes),
        encoding: "base64",
      })
    );
  });

  server.post(`${GIT}/blobs`, (c) => {
    const { hub, repo } = enter(c, WRITING);
    const { content, encoding } = bodyOf(c, blobSchema);
    const sha = repo.git.writeBlob(Buffer.from(content, encoding));
    return c.json({ sha, url: `${apiUrl(hub, repo)}/git/blobs/${sha}` }, 201);
  });

  server.get(`${GIT}/trees/:name{.+}`, (c) => {
    const scope = enter(c, READING);
    // Any value at all means recursive, even "false".
    return c.json(
      treeJson(scope, treeNamed(scope, param(c, "name")), c.req.query("recursive") !== undefined),
    );
  });

  server.post(`${GIT}/trees`, (c) => {
    const scope = enter(c, WRITING);
    const { git } = scope.repo;
    const { base_tree, tree } = bodyOf(c, treeSchema);
    const base = base_tree ? treeNamed(scope, base_tree) : null;
    checkEdits(scope, tree);
    checkEntries(scope, base, tree);
    const edits = tree.map((entry) => {
      if ("content" in entry) {
        return { ...entry, sha: git.writeBlob(Buffer.from(entry.content)) };
      }
      return entry.sha === null || entry.mode === "160000"
        ? entry
        : { ...entry, sha: existing(scope, "blob", entry.sha) };
    });
    return c.json(treeJson(scope, git.writeTree(base, edits), false), 201);
  });

  server.get(`${GIT}/commits/:sha`, (c) => {
    const scope = enter(c, READING);
    return c.json(gitCommitJson(scope, found(scope.repo.git.findCommit(param(c, "sha"))).sha));
  });

  server.post(`${GIT}/commits`, (c) => {
    const scope = enter(c, WRITING);
    const { message, tree, parents } = bodyOf(c, commitSchema);
    const author = signatureOf(scope.hub, scope.actor.account);
    const sha = scope.repo.git.writeCommit({
      message,
      author,
      committer: author,
      tree: existing(scope, "tree", tree),
      parents: parents.map((parent) => existing(scope, "commit", parent)),
    });
    return c.json(gitCommitJson(scope, sha), 201);
  });
}
