import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { deflateSync, inflateSync } from "node:zlib";
import { toTimestamp } from "../clock.js";
import { tryGit } from "./command.js";

export const NO_COMMIT = "0".repeat(40);

export interface GitObject {
  type: string;
  bytes: Buffer;
}

export interface Signature {
  name: string;
  email: string;
  date: string;
}

export interface Commit {
  sha: string;
  tree: string;
  parents: string[];
  author: Signature;
  committer: Signature;
  message: string;
}

export interface TreeEntry {
  /** From the root of the tree that was listed. */
  path: string;
  mode: string;
  type: "blob" | "tree" | "commit";
  sha: string;
}

function loosePath(gitDir: string, sha: string): string {
  return join(gitDir, "objects", sha.slice(0, 2), sha.slice(2));
}

/** Whatever is pushed lies loose, and is read without the cost of a process. */
export function readObject(gitDir: string, sha: string): GitObject | null {
  if (!/^[0-9a-f]{40}$/.test(sha)) {
    return null;
  }
  if (existsSync(loosePath(gitDir, sha))) {
    const raw = inflateSync(readFileSync(loosePath(gitDir, sha)));
    return {
      type: raw.toString("latin1", 0, raw.indexOf(" ")),
      bytes: raw.subarray(raw.indexOf(0) + 1),
    };
  }
  const { stdout } = tryGit(gitDir, ["cat-file", "--batch"], { input: `${sha}\n` });
  const headerEnd = stdout.indexOf("\n");
  const [, type, size] = stdout.toString("latin1", 0, headerEnd).split(" ");
  return type && size ? { type, bytes: stdout.subarray(headerEnd + 1, -1) } : null;
}

export function writeObject(gitDir: string, { type, bytes }: GitObject): string {
  const raw = Buffer.concat([Buffer.from(`${type} ${bytes.length}\0`), bytes]);
  const sha = createHash("sha1").update(raw).digest("hex");
  const path = loosePath(gitDir, sha);
  if (!existsSync(path)) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, deflateSync(raw, { level: 0 }));
  }
  return sha;
}

function parseSignature(line = ""): Signature {
  const [open, close] = [line.indexOf("<"), line.lastIndexOf(">")];
  const seconds = Number.parseInt(line.slice(close + 1), 10) || 0;
  return {
    name: line.slice(0, open).trim(),
    email: line.slice(open + 1, close),
    date: toTimestamp(new Date(seconds * 1000)),
  };
}

export function parseCommit(sha: string, bytes: Buffer): Commit {
  const [head = "", ...message] = bytes.toString().split("\n\n");
  const values = (key: string): string[] =>
    head
      .split("\n")
      .filter((line) => line.startsWith(`${key} `))
      .map((line) => line.slice(key.length + 1));
  return {
    sha,
    tree: values("tree").join(""),
    parents: values("parent"),
    author: parseSignature(values("author")[0]),
    committer: parseSignature(values("committer")[0]),
    message: message.join("\n\n").trimEnd(),
  };
}

export function formatCommit(commit: Omit<Commit, "sha">): Buffer {
  const sign = ({ name, email, date }: Signature): string =>
    `${name.replace(/[<>\n]/g, "")} <${email.replace(/[<>\n]/g, "")}> ${Math.floor(Date.parse(date) / 1000)} +0000`;
  const lines = [
    `tree ${commit.tree}`,
    ...commit.parents.map((parent) => `parent ${parent}`),
    `author ${sign(commit.author)}`,
    `committer ${sign(commit.committer)}`,
  ];
  return Buffer.from(`${lines.join("\n")}\n\n${commit.message}\n`);
}

const ENTRY_TYPES: Record<string, TreeEntry["type"]> = { "040000": "tree", "160000": "commit" };

export function parseTree(bytes: Buffer): TreeEntry[] {
  const entries: TreeEntry[] = [];
  for (let start = 0; start < bytes.length; ) {
    const space = bytes.indexOf(" ", start);
    const end = bytes.indexOf(0, space);
    const mode = bytes.toString("latin1", start, space).padStart(6, "0");
    start = end + 21;
    entries.push({
      path: bytes.toString("utf8", space + 1, end),
      mode,
      type: ENTRY_TYPES[mode] ?? "blob",
      sha: bytes.toString("hex", end + 1, start),
    });
  }
  return entries;
}

/** Git's own test for a binary file. */
export function isBinary(bytes: Buffer): boolean {
  return bytes.subarray(0, 8000).includes(0);
}
