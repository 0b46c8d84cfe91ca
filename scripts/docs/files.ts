import { existsSync, readdirSync, readFileSync } from "node:fs";
import { BLOCKS } from "./blocks.js";
import { editorSchema } from "./editor-schema.js";

const BLOCK = /^(<!-- generated: ([\w-]+) -->\n)[\s\S]*?^(<!-- \/generated -->)/gm;

/** The manual's pages, by their paths from the repository's root. */
export function manualPages(): string[] {
  const docs = readdirSync("docs", { recursive: true, encoding: "utf8" }).sort();
  const pages = ["README.md", ...docs.map((name) => `docs/${name}`)];
  return pages.filter((path) => path.endsWith(".md") && existsSync(path));
}

/** What each file that is generated, or that has a generated block, should hold. */
export function generatedFiles(): Record<string, string> {
  const pages = manualPages()
    .map((path) => [path, readFileSync(path, "utf8")] as const)
    .filter(([, text]) => text.search(BLOCK) !== -1)
    .map(([path, text]) => [path, fillBlocks(text)]);
  return { ...Object.fromEntries(pages), "schema/proofgate.schema.json": editorSchema() };
}

export function fillBlocks(page: string): string {
  return page.replace(BLOCK, (_, opening: string, name: string, closing: string) => {
    const render = BLOCKS[name];
    if (!render) {
      throw new Error(`No generated block is called "${name}". Add it to scripts/docs/blocks.ts.`);
    }
    return `${opening}\n${render()}\n\n${closing}`;
  });
}
