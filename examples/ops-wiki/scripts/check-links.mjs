// Checks that each link in docs/ leads to a page and a heading that exist.
// Writes a JUnit report with one test for each link.
import { mkdirSync, writeFileSync } from "node:fs";
import { posix } from "node:path";
import { DOCS, escapeMarkup, parseInline, readPages } from "./markdown.mjs";

const pages = readPages();

function linksOf(page) {
  const lines = page.blocks.filter(({ kind }) => kind !== "code").flatMap(({ lines }) => lines);
  return lines.flatMap(({ number, text }) =>
    parseInline(text)
      .filter((span) => span.href)
      .map(({ href }) => {
        const external = /^[a-z][a-z0-9+.-]*:/i.test(href);
        const problem = external ? null : problemWith(href, page);
        return { file: `${DOCS}/${page.name}`, line: number, href, external, problem };
      }),
  );
}

function problemWith(href, from) {
  const [path, anchor] = href.split("#");
  const name = path === "" ? from.name : posix.join(posix.dirname(from.name), path);
  const target = pages.find((page) => page.name === name);
  if (!target) {
    return `broken link to ${href}: there is no page ${DOCS}/${name}`;
  }
  if (anchor && !target.blocks.some((block) => block.anchor === anchor)) {
    return `broken link to ${href}: ${DOCS}/${name} has no heading #${anchor}`;
  }
  return null;
}

function testCase({ file, line, href, external, problem }) {
  const path = escapeMarkup(file);
  const name = `${path} links to ${escapeMarkup(href)}`;
  const skipped = external ? '<skipped message="other sites are not fetched"/>' : "";
  const outcome = problem ? `<failure message="${escapeMarkup(problem)}"/>` : skipped;
  return `  <testcase classname="links" name="${name}" file="${path}" line="${line}">${outcome}</testcase>`;
}

const links = pages.flatMap(linksOf);
const broken = links.filter((link) => link.problem);
const skipped = links.filter((link) => link.external).length;

mkdirSync("reports", { recursive: true });
writeFileSync(
  "reports/links.xml",
  `<?xml version="1.0" encoding="UTF-8"?>
<testsuite name="links" tests="${links.length}" failures="${broken.length}" skipped="${skipped}">
${links.map(testCase).join("\n")}
</testsuite>
`,
);

for (const { file, line, problem } of broken) {
  console.log(`${file}:${line}: error: ${problem}`);
}
console.log(
  `Checked ${links.length - skipped} links in ${pages.length} pages: ${broken.length} broken`,
);
process.exitCode = broken.length > 0 ? 1 : 0;
