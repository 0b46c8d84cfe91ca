import { html } from "hono/html";
import type { FileChange } from "../git/diff.js";
import type { Repository } from "../state.js";
import { count, fileUrl, type Html } from "./parts.js";

const MAX_FILES = 300;
const LINE_KINDS: Record<string, string> = { "+": "added", "-": "removed", "@": "hunk" };

export function changedFiles(repo: Repository, commit: string, files: FileChange[]): Html {
  return html`<h2>${count(files.length, "file")} changed</h2>
    ${files.slice(0, MAX_FILES).map((file) => changedFile(repo, commit, file))}
    ${files.length > MAX_FILES && html`<p class="muted">Only the first ${MAX_FILES} are shown.</p>`}`;
}

function changedFile(repo: Repository, commit: string, file: FileChange): Html {
  const name =
    file.status === "removed"
      ? file.path
      : html`<a href="${fileUrl(repo, commit, file.path)}">${file.path}</a>`;
  const lines = file.patch
    ?.split("\n")
    .map((line) => html`<div class="${LINE_KINDS[line.charAt(0)]}">${line}</div>`);
  return html`<section class="box">
    <header>
      ${file.previousPath && `${file.previousPath} → `}${name} <span class="tag">${file.status}</span>
      <span class="muted end">+${file.additions} −${file.deletions}</span>
    </header>
    ${lines && html`<div class="lines">${lines}</div>`}
  </section>`;
}
