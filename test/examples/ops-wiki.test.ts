import { spawnSync } from "node:child_process";
import { appendFileSync, cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterEach, beforeEach, describe, expect, test } from "vitest";

let root: string;

beforeEach(() => {
  root = mkdtempSync(join(tmpdir(), "ops-wiki-"));
  cpSync("examples/ops-wiki", root, { recursive: true });
});
afterEach(() => rmSync(root, { recursive: true }));

const run = (script) =>
  spawnSync(process.execPath, [`scripts/${script}.mjs`], { cwd: root, encoding: "utf8" });
const read = (path) => readFileSync(join(root, path), "utf8");

describe("the build", () => {
  test("turns pages into HTML whose links and anchors meet", () => {
    expect(run("build")).toMatchObject({ status: 0, stdout: "Built 5 pages into build/\n" });
    expect(read("build/deploy.html")).toContain('<a href="backups.html#take-a-backup">');
    expect(read("build/backups.html")).toContain('<h2 id="take-a-backup">');
  });

  test("refuses a page with no title", () => {
    writeFileSync(join(root, "docs/new.md"), "No title\n");
    expect(run("build")).toMatchObject({ status: 1, stderr: expect.stringContaining("new.md:1") });
  });
});

describe("the link check", () => {
  test("passes without a build, skipping other sites and links in code", () => {
    appendFileSync(
      join(root, "docs/index.md"),
      "\n[a](https://example.com) `[b](gone.md)`\n```\n[c](gone.md)\n```\n",
    );
    expect(run("check-links").status).toBe(0);
    expect(read("reports/links.xml")).toContain('tests="14" failures="0" skipped="1"');
  });

  test.each([
    ["gone.md", "there is no page docs/gone.md"],
    ["deploy.md#gone", "docs/deploy.md has no heading #gone"],
    ["#gone", "docs/new.md has no heading #gone"],
  ])("names the file and line of a link to %s", (href, cause) => {
    writeFileSync(join(root, "docs/new.md"), `\uFEFF# New\r\n\r\nSee [this](${href}).\r\n`);
    const { status, stdout } = run("check-links");
    expect(status).toBe(1);
    expect(stdout).toContain(`docs/new.md:3: error: broken link to ${href}: ${cause}\n`);
    expect(read("reports/links.xml")).toContain('file="docs/new.md" line="3"><failure');
  });
});
