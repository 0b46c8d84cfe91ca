import type { Suppression } from "../../../model/agent/attempt.js";
import { addedLines } from "../../gate/change/secrets.js";

const MARKS: Record<Suppression["kind"], RegExp[]> = {
  lint: [
    /\b(?:eslint|oxlint|stylelint|tslint)[-:]disable|\b(?:biome|deno-lint)-ignore/,
    /# ?(?:noqa|nosec|ruff: ?noqa|pylint: ?disable|rubocop:(?:disable|todo)|shellcheck disable)\b/,
    /\/\/ ?(?:nolint|NOLINT|NOSONAR|swiftlint:disable|phpcs:(?:ignore|disable))/,
    /#!?\[allow\(|@Suppress(?:Warnings)?\(|#pragma warning disable/,
  ],
  type: [
    /@ts-(?:ignore|expect-error|nocheck)\b|\$FlowFixMe|@phpstan-ignore|@psalm-suppress/,
    /# ?(?:type|pyright|mypy): ?ignore\b/,
  ],
  skipped_test: [
    // `only` skips every other test.
    /\b(?:it|test|describe|suite|context)\.(?:skip|skipIf|todo|fixme|only)\b/,
    /(?<![\w.])x(?:it|test|describe)[ (]/,
    /\bpytest\.(?:mark\.)?(?:skip|skipif|xfail)\b|\bunittest\.(?:skip|expectedFailure)|\.skipTest\(/,
    /\bt\.Skip(?:f|Now)?\(|#\[ignore\b|@(?:Disabled|Ignore)\b|\bmarkTestSkipped\(/,
  ],
};

const KINDS = ["lint", "type", "skipped_test"] as const;
const PROSE = /\.(?:md|rst|txt)$/i;

/** The added lines of one file that silence a linter, a type checker or a test. */
export function scanSuppressions(
  path: string,
  before: string | null,
  after: string,
): Suppression[] {
  if (PROSE.test(path)) {
    return [];
  }
  return addedLines(before, after).flatMap(({ number: line, content }) =>
    KINDS.filter((kind) => MARKS[kind].some((mark) => mark.test(content))).map((kind) => ({
      kind,
      path,
      line,
    })),
  );
}
