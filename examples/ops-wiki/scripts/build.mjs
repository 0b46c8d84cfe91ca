// Builds docs/**/*.md into build/**/*.html.
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { posix } from "node:path";
import { DOCS, escapeMarkup, parseInline, readPages } from "./markdown.mjs";

const STYLE = `
:root { color-scheme: light dark; font: 16px/1.6 system-ui, sans-serif }
body { max-width: 44rem; margin: 2rem auto; padding: 0 1rem }
pre { padding: 1rem; overflow: auto; background: #8882 }`;

function renderSpan({ text, code, bold, label, href }) {
  if (code) {
    return `<code>${escapeMarkup(code)}</code>`;
  }
  if (bold) {
    return `<strong>${escapeMarkup(bold)}</strong>`;
  }
  if (href) {
    const target = href.includes(":") ? href : href.replace(/\.md(?=#|$)/, ".html");
    return `<a href="${escapeMarkup(target)}">${escapeMarkup(label)}</a>`;
  }
  return escapeMarkup(text);
}

function renderBlock({ kind, level, anchor, lines }) {
  if (kind === "code") {
    return `<pre>${lines.map(({ text }) => escapeMarkup(text)).join("\n")}</pre>`;
  }
  const rendered = lines.map(({ text }) => parseInline(text).map(renderSpan).join(""));
  if (kind === "heading") {
    return `<h${level} id="${anchor}">${rendered[0]}</h${level}>`;
  }
  if (kind === "paragraph") {
    return `<p>${rendered.join("\n")}</p>`;
  }
  return `<${kind}>${rendered.map((item) => `<li>${item}</li>`).join("")}</${kind}>`;
}

function renderPage({ name, blocks }) {
  const home = posix.relative(posix.dirname(name), "index.html");
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeMarkup(blocks[0].lines[0].text)}</title>
<style>${STYLE}</style>
<nav><a href="${home}">Home</a></nav>
<main>
${blocks.map(renderBlock).join("\n")}
</main>
</html>
`;
}

const pages = readPages();
const untitled = pages.filter((page) => page.blocks[0]?.level !== 1);
for (const { name } of untitled) {
  console.error(`${DOCS}/${name}:1: error: the page must start with a "# Title" line`);
}
if (untitled.length > 0) {
  process.exit(1);
}

rmSync("build", { recursive: true, force: true });
for (const page of pages) {
  const output = `build/${page.name.replace(/\.md$/, ".html")}`;
  mkdirSync(posix.dirname(output), { recursive: true });
  writeFileSync(output, renderPage(page));
}
console.log(`Built ${pages.length} pages into build/`);
