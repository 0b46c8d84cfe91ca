import { html } from "hono/html";
import { found } from "../errors.js";
import { isBinary } from "../git/objects.js";
import { param } from "../http/context.js";
import type { Repository } from "../state.js";
import { checkRows } from "./checks.js";
import { changedFiles } from "./diff.js";
import type { Page } from "./layout.js";
import { commitLink, fileUrl, type Html, list, pathOf, time } from "./parts.js";
import type { Visit } from "./routing.js";

const MAX_SHOWN_BYTES = 1_000_000;

export function commitPage({ c, repo }: Visit): Page {
  const { sha, message, author, parents } = found(repo.git.findCommit(param(c, "ref")));
  const [subject = "", ...rest] = message.split("\n");
  const checks = checkRows(repo, sha);
  const body = html`<h1>${subject}</h1>
    <p class="subtitle">
      <strong>${author.name}</strong> committed ${commitLink(repo, sha)} ${time(author.date)}
      ${parents.map((parent) => html` · parent ${commitLink(repo, parent)}`)}
      · <a href="${pathOf(repo)}/tree/${sha}">Browse files</a>
    </p>
    <p class="verbatim">${rest.join("\n").trim()}</p>
    ${checks.length > 0 && list("Checks", checks, "")}
    ${changedFiles(repo, sha, repo.git.diff(parents[0] ?? null, sha))}`;
  return { title: subject, tab: null, body };
}

export function comparePage({ c, repo }: Visit): Page {
  const range = param(c, "range");
  const [baseName = "", headName = ""] = range.split(/\.{2,3}/);
  const base = found(repo.git.findCommit(baseName)).sha;
  const head = found(repo.git.findCommit(headName)).sha;
  const from = range.includes("...") ? repo.git.mergeBase(base, head) : base;
  const body = html`<h1>Comparing changes</h1>
    <p class="subtitle">From ${commitLink(repo, base)} to ${commitLink(repo, head)}</p>
    ${changedFiles(repo, head, repo.git.diff(from, head))}`;
  return { title: range, tab: null, body };
}

/** A file or a folder. */
export function contentPage({ c, repo }: Visit): Page {
  const { commit, path } = found(splitRef(repo, param(c, "place").split("/")));
  const entry = found(repo.git.entry(commit, path));
  const content =
    entry.type === "blob" ? fileView(repo.git.blob(entry.sha)) : folderView(repo, commit, path);
  const body = html`<h1>${path || repo.name}</h1><p class="subtitle">At ${commitLink(repo, commit)}</p>${content}`;
  return { title: path || repo.name, tab: null, body };
}

/** A branch's name may hold slashes, so the address does not say where it ends. */
function splitRef(repo: Repository, segments: string[]): { commit: string; path: string } | null {
  for (let length = 1; length <= segments.length; length++) {
    const commit = repo.git.findCommit(segments.slice(0, length).join("/"));
    if (commit !== null) {
      return { commit: commit.sha, path: segments.slice(length).join("/") };
    }
  }
  return null;
}

export function folderView(repo: Repository, commit: string, path: string): Html {
  const folder = repo.git.entry(commit, path);
  const rows = (folder?.type === "tree" ? repo.git.tree(folder.sha) : [])
    .toSorted((a, b) => Number(b.type === "tree") - Number(a.type === "tree"))
    .map((entry) => {
      const url = fileUrl(repo, commit, path === "" ? entry.path : `${path}/${entry.path}`);
      return html`<a href="${url}">${entry.path}${entry.type === "tree" && "/"}</a>`;
    });
  return list("Files", rows, "There are no files here.");
}

function fileView(bytes: Buffer): Html {
  if (isBinary(bytes) || bytes.length > MAX_SHOWN_BYTES) {
    return html`<p class="muted">This file of ${bytes.length} bytes is binary, or too large to show.</p>`;
  }
  const lines = bytes
    .toString()
    .replace(/\r?\n$/, "")
    .split(/\r?\n/)
    .map(
      (line, index) =>
        html`<div id="L${index + 1}"><span class="number">${index + 1}</span>${line}</div>`,
    );
  return html`<div class="box"><div class="lines">${lines}</div></div>`;
}
