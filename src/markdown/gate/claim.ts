/** How a claim is known. */
export type Rung = "static" | "command run" | "runtime" | "merged" | "not proven";

export interface Claim {
  markdown: string;
  rung: Rung;
}

export function claims(rung: Rung, lines: readonly string[]): Claim[] {
  return lines.map((markdown) => ({ markdown, rung }));
}

/** One claim about a list, or none when it is empty. */
export function claimAbout<T>(
  items: readonly T[],
  rung: Rung,
  say: (items: readonly T[]) => string,
): Claim[] {
  return items.length === 0 ? [] : [{ markdown: say(items), rung }];
}
