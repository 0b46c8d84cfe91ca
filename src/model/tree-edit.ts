/** One path of a commit that the App makes. */
export interface TreeEdit {
  path: string;
  /** Null removes it. The content of a link is its target. */
  file: { mode: "100644" | "100755" | "120000" | "160000"; content: Buffer } | null;
}
