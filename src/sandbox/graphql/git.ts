import { posix } from "node:path";
import { permit, reading } from "../access.js";
import { pullsWithCommit } from "../domain/lookup.js";
import { isBinary, type TreeEntry } from "../git/objects.js";
import { nodeId } from "../json/accounts.js";
import { webUrl } from "../json/repository.js";
import { commitCheckFields } from "./checks.js";
import type { Graph } from "./graph.js";
import { connection, type Node, type PageArguments, refuseUnsupported, resolved } from "./nodes.js";

const MAX_TEXT_BYTES = 512_000;

function identity({ repo }: Graph, type: string, oid: string): Node {
  return {
    __typename: type,
    id: nodeId(type, `${repo.id}:${oid}`),
    oid,
    abbreviatedOid: oid.slice(0, 7),
  };
}

function blobNode(graph: Graph, sha: string): Node {
  const bytes = graph.repo.git.blob(sha);
  return {
    ...identity(graph, "Blob", sha),
    byteSize: bytes.length,
    isBinary: isBinary(bytes),
    isTruncated: bytes.length > MAX_TEXT_BYTES,
    text: () => (isBinary(bytes) ? null : bytes.toString("utf8", 0, MAX_TEXT_BYTES)),
  };
}

function entryNode(graph: Graph, { path, mode, type, sha }: TreeEntry): Node {
  return {
    __typename: "TreeEntry",
    name: posix.basename(path),
    path,
    mode: Number.parseInt(mode, 8),
    type,
    oid: sha,
    size: () => (type === "blob" ? graph.repo.git.blob(sha).length : 0),
    object: () => objectNode(graph, sha, path),
  };
}

function treeNode(graph: Graph, sha: string, path: string): Node {
  return {
    ...identity(graph, "Tree", sha),
    entries: () =>
      graph.repo.git
        .tree(sha)
        .map((entry) => entryNode(graph, { ...entry, path: posix.join(path, entry.path) })),
  };
}

export function commitNode(graph: Graph, sha: string): Node {
  const { hub, repo } = graph;
  const { message, author, committer, tree, parents } = repo.git.commit(sha);
  return {
    ...identity(graph, "Commit", sha),
    ...commitCheckFields(graph, sha),
    url: `${webUrl(hub, repo)}/commit/${sha}`,
    message,
    messageHeadline: message.split("\n")[0],
    author,
    committer,
    authoredDate: author.date,
    committedDate: committer.date,
    tree: () => treeNode(graph, tree, ""),
    parents: (page: PageArguments) =>
      connection(page, parents, (parent) => commitNode(graph, parent)),
    history: (page: PageArguments & { path?: string }) => {
      refuseUnsupported(page, ["first", "last", "after", "before", "path"]);
      return connection(page, repo.git.history(sha, page.path ?? null), (commit) =>
        commitNode(graph, commit),
      );
    },
    file: ({ path }: { path: string }) =>
      entryNode(graph, resolved(repo.git.entry(sha, path), `a file for path '${path}'`)),
    associatedPullRequests: (page: PageArguments) =>
      connection(page, pullsWithCommit(repo, sha), graph.issue),
  };
}

export function objectNode(graph: Graph, sha: string, path = ""): Node | null {
  permit(graph, reading("contents"));
  switch (graph.repo.git.object(sha)?.type) {
    case "commit":
      return commitNode(graph, sha);
    case "tree":
      return treeNode(graph, sha, path);
    case "blob":
      return blobNode(graph, sha);
    default:
      return null;
  }
}

/** A revision, or `revision:path`. What does not exist is null, with no error. */
export function expressionNode(graph: Graph, expression: string): Node | null {
  const { git, defaultBranch } = graph.repo;
  const [revision = "", ...rest] = expression.split(":");
  const sha = git.resolve(revision === "HEAD" ? `refs/heads/${defaultBranch}` : revision);
  if (sha === null || rest.length === 0) {
    return sha === null ? null : objectNode(graph, sha);
  }
  const entry = git.findCommit(sha) && git.entry(sha, rest.join(":"));
  return entry && objectNode(graph, entry.sha, entry.path);
}

export function refNode(graph: Graph, name: string): Node | null {
  permit(graph, reading("contents"));
  const { git, id } = graph.repo;
  const ref = [name, `refs/heads/${name}`, `refs/tags/${name}`].find((candidate) =>
    git.refs.has(candidate),
  );
  if (ref === undefined) {
    return null;
  }
  const prefix = `${ref.split("/", 2).join("/")}/`;
  return {
    __typename: "Ref",
    id: nodeId("Ref", `${id}:${ref}`),
    prefix,
    name: ref.slice(prefix.length),
    target: () => expressionNode(graph, ref),
  };
}
