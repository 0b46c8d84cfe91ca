import { colour, print, printable } from "../output.js";

/** A step that did not come out as told. */
export class Surprise extends Error {
  override readonly name = "Surprise";
}

const INDENT = "     ";

export class Narrator {
  #step = 0;
  readonly #showsLinks: boolean;

  /** Links are of use only while the sandbox stays up. */
  constructor(showsLinks: boolean) {
    this.#showsLinks = showsLinks;
  }

  step(what: string): void {
    this.#step += 1;
    print(`\n${colour.bold(`${this.#step}. ${what}`)}`);
  }

  /** Says a claim only if it holds. */
  confirm(claim: string, holds: boolean, seen: string): void {
    if (!holds) {
      throw new Surprise(`this should have held: ${claim}\nInstead there was:\n${printable(seen)}`);
    }
    print(`   ${colour.green("✓")} ${claim}`);
  }

  /** Shows the first line of some Markdown that has `words` in it, as plain text. */
  quote(markdown: string, words = ""): void {
    const line = markdown.split("\n").find((each) => each.includes(words)) ?? "";
    const plain = line
      .replace(/<!--.*?-->/g, "")
      .replace(/\[([^\]]*)\]\([^)]*\)/g, "$1")
      .replace(/\*\*|`|\\|\u200b/g, "");
    print(colour.dim(`${INDENT}│ ${printable(plain.trim())}`));
  }

  link(url: string): void {
    if (this.#showsLinks) {
      print(`${INDENT}${colour.cyan(url)}`);
    }
  }
}
