import { SaxesParser } from "saxes";
import { STRAY_OUTPUT, textChunks, Unreadable } from "./text.js";

export type Attributes = Record<string, string>;

export interface XmlVisitor {
  /** Answer true to get the text inside this element. Other text is never held in memory. */
  open(name: string, attributes: Attributes, parent: string | null): boolean;
  text?(text: string): void;
  close?(name: string): void;
}

/** Test runners copy a test's output into their reports, terminal codes and all. */
const HARMLESS = /disallowed character\.|malformed character entity|"\]\]>" is disallowed|comment/;

/** Streams the file through the visitor, and gives the name of its root element. */
export function readXml(file: string, visitor: XmlVisitor): string {
  const parser = new SaxesParser();
  const open: string[] = [];
  let root = "";
  parser.on("error", (error) => {
    if (!HARMLESS.test(error.message)) {
      const cause = error.message.replace(/^[\d:]+ |\.$/g, "");
      throw new Unreadable(`is not well-formed XML (line ${parser.line}: ${cause})`);
    }
  });
  parser.on("opentag", ({ name, attributes }) => {
    root ||= name;
    if (visitor.open(name, attributes, open.at(-1) ?? null)) {
      parser.on("text", (text) => visitor.text?.(text));
      parser.on("cdata", (text) => visitor.text?.(text));
    }
    open.push(name);
  });
  parser.on("closetag", ({ name }) => {
    parser.off("text");
    parser.off("cdata");
    open.pop();
    visitor.close?.(name);
  });
  let started = false;
  for (const chunk of textChunks(file)) {
    if (!started && /^\s*[^\s<][^<]*<[?a-z]/.test(chunk)) {
      throw new Unreadable(`is not well-formed XML: ${STRAY_OUTPUT}`);
    }
    parser.write(started ? chunk : chunk.trimStart());
    started = true;
  }
  parser.close();
  return root;
}
