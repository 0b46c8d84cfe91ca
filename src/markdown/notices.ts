import type { ConfigError } from "../model/config/error.js";
import type { Config } from "../model/config/schema.js";

/* Plain lines about the App's own circumstances. Whoever shows one escapes it. */

export function invalidConfigNotice(
  branch: string,
  { config, errors }: { config: Config | null; errors: readonly ConfigError[] },
): string {
  const [first, ...others] = errors;
  const where = first ? `\`${first.file}\`, line ${first.line}: ${first.message}` : "";
  const more = others.length > 0 ? ` \`proofgate validate\` lists ${others.length} more.` : "";
  const effect = config ? "the last valid one stays in force" : "it must be mended first";
  return `The configuration on \`${branch}\` is invalid, so ${effect}. ${where}${more}`;
}

/** A line that is skipped asks for no owner's approval, which nothing else would show. */
export function codeOwnersNotices(branch: string, problems: readonly string[]): string[] {
  const [first, ...others] = problems;
  const more = others.length > 0 ? ` The file has ${others.length} more like it.` : "";
  return first === undefined ? [] : [`CODEOWNERS on \`${branch}\` ${first}${more}`];
}

/** For the check that a pull request leaves behind. */
export function withdrawnOutput(): { title: string; summary: string } {
  return {
    title: "Withdrawn: no open pull request asks for this check",
    summary:
      "The pull request was closed, has a newer commit, went to another base, or is now judged under another name. Open one for this commit to have it judged again.",
  };
}

export function unjudgedTwinOutput(number: number): { title: string; summary: string } {
  return {
    title: `Waiting for #${number}, which has the same commit`,
    summary: `Pull requests with the same commit and base share this check, and #${number} is not judged yet. If this stays, comment \`/proofgate recheck\` there, or close it.`,
  };
}

export function noLongerUnitCard(): string {
  return "**Not tracked.** This issue has no `unit:` label now. Add one, such as `unit:case`, to bring its card back.";
}
