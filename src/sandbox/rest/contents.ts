import { posix } from "node:path";
import { z } from "zod";
import { reading, writing } from "../access.js";
import { commitFile } from "../domain/files.js";
import { found } from "../errors.js";
import type { TreeEntry } from "../git/objects.js";
import { API_VERSIONS } from "../http/api-version.js";
import { bodyOf, type Call, enter, param, type Server } from "../http/context.js";
import type { Scope } from "../hub.js";
import type { Json } from "../json/accounts.js";
import { encodePath, gitCommitJson } from "../json/git.js";
import { apiUrl, webUrl } from "../json/repository.js";
import { REPO } from "./routes.js";

const CONTENT = `${REPO}/contents/:path{.+}`;
const MAX_INLINE_BYTES = 1024 * 1024;
const MAX_DIRECTORY_ENTRIES = 1000;
const SYMLINK = "120000";
const TYPES: Record<string, string> = {
  "040000": "dir",
  "160000": "submodule",
  [SYMLINK]: "symlink",
};

const changeSchema = z.object({
  message: z.string(),
  branch: z.string().optional(),
  sha: z.string().optional(),
});

/** GitHub breaks its base64 into lines. */
export function wrappedBase64(bytes: Buffer): string {
  return bytes.toString("base64").replace(/.{1,60}/g, "$&\n");
}

export function rawReply(c: Call, bytes: Buffer): Response | null {
  const headers = { "content-type": "application/vnd.github.raw" };
  return c.req.header("accept")?.includes(".raw") ? new Response(bytes, { headers }) : null;
}

function entryJson(
  { hub, repo }: Scope,
  commit: string,
  { path, mode, type, sha }: TreeEntry,
): Json {
  const self = `${apiUrl(hub, repo)}/contents/${encodePath(path)}?ref=${commit}`;
  const git = `${apiUrl(hub, repo)}/git/${type}s/${sha}`;
  const html = `${webUrl(hub, repo)}/blob/${commit}/${encodePath(path)}`;
  return {
    type: TYPES[mode] ?? "file",
    name: posix.basename(path),
    path,
    sha,
    size: type === "blob" ? repo.git.blob(sha).length : 0,
    url: self,
    git_url: git,
    html_url: html,
    download_url: type === "blob" ? `${webUrl(hub, repo)}/raw/${commit}/${encodePath(path)}` : null,
    _links: { self, git, html },
  };
}

function directoryJson(c: Call, scope: Scope, commit: string, folder: TreeEntry): Json[] {
  return scope.repo.git
    .tree(folder.sha)
    .slice(0, MAX_DIRECTORY_ENTRIES)
    .map((child) => ({
      ...entryJson(scope, commit, { ...child, path: posix.join(folder.path, child.path) }),
      ...(child.type === "commit" && c.get("apiVersion") === API_VERSIONS[0] && { type: "file" }),
    }));
}

/** A link to a file in the repository gives that file. */
function followLink({ repo }: Scope, commit: string, entry: TreeEntry): TreeEntry {
  if (entry.mode !== SYMLINK) {
    return entry;
  }
  const target = repo.git.entry(
    commit,
    posix.join(posix.dirname(entry.path), repo.git.blob(entry.sha).toString()),
  );
  return target?.mode.startsWith("100") ? target : entry;
}

function readContent(c: Call, path: string): Response {
  const scope = enter(c, reading("contents"));
  const { git, defaultBranch } = scope.repo;
  const ref = c.req.query("ref") ?? defaultBranch;
  const commit = found(git.findCommit(ref), `No commit found for the ref ${ref}`).sha;
  const entry = followLink(scope, commit, found(git.entry(commit, path)));
  if (entry.type === "tree") {
    return c.json(directoryJson(c, scope, commit, entry));
  }
  const listing = entryJson(scope, commit, entry);
  if (entry.type === "commit") {
    return c.json({ ...listing, submodule_git_url: listing.git_url });
  }
  const bytes = git.blob(entry.sha);
  if (entry.mode === SYMLINK) {
    return c.json({ ...listing, target: bytes.toString() });
  }
  const content =
    bytes.length > MAX_INLINE_BYTES
      ? { encoding: "none", content: "" }
      : { encoding: "base64", content: wrappedBase64(bytes) };
  return rawReply(c, bytes) ?? c.json({ ...listing, ...content });
}

export function mountContents(server: Server): void {
  server.on("GET", [`${REPO}/contents`, `${REPO}/contents/`], (c) => readContent(c, ""));
  server.get(CONTENT, (c) => readContent(c, param(c, "path")));

  server.put(CONTENT, (c) => {
    const scope = enter(c, writing("contents"));
    const path = param(c, "path");
    const { content, ...change } = bodyOf(
      c,
      changeSchema.extend({
        content: z.string().regex(/^[\w+/=\s]*$/, "content is not valid Base64"),
      }),
    );
    const commit = commitFile(scope, { ...change, path, content: Buffer.from(content, "base64") });
    const entry = found(scope.repo.git.entry(commit, path));
    return c.json(
      { content: entryJson(scope, commit, entry), commit: gitCommitJson(scope, commit) },
      change.sha ? 200 : 201,
    );
  });

  server.delete(CONTENT, (c) => {
    const scope = enter(c, writing("contents"));
    const commit = commitFile(scope, {
      ...bodyOf(c, changeSchema),
      path: param(c, "path"),
      content: null,
    });
    return c.json({ content: null, commit: gitCommitJson(scope, commit) });
  });
}
