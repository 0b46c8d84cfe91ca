import type { BuiltInRule } from "../effects.js";

/** Some subcommands of some programs. To cover another tool, add a row. */
export interface Row {
  /** Names, separated by spaces. */
  programs: string;
  /**
   * Subcommands, any of which matches. In one, a space parts the words, `|` parts a word's spellings,
   * `*` stands for any text, and `**` for any words. Empty matches the program itself.
   */
  commands: readonly string[];
  /** It matches only with one of these options. */
  with?: string;
  /** Options that make it harmless, besides `--dry-run` and `--help`. */
  unless?: string;
  /** It matches only if its arguments, joined by spaces, hold this. */
  saying?: RegExp;
  /** It is harmless if its arguments, joined by spaces, hold this. */
  unlessSaying?: RegExp;
}

export interface Table {
  rule: BuiltInRule;
  what: string;
  rows: readonly Row[];
}
