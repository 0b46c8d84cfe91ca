import { z } from "zod";
import type { FindingsMeasure } from "../../model/observation.js";
import { readJson } from "./json.js";
import { LISTED_FINDINGS } from "./junit.js";
import type { Locator } from "./locate.js";
import { Unreadable } from "./text.js";

const levelSchema = z.string().toLowerCase().nullish();

const placeSchema = z.object({
  artifactLocation: z.object({ uri: z.string().nullish() }).nullish(),
  region: z.object({ startLine: z.int().nullish() }).nullish(),
});

const resultSchema = z.object({
  ruleId: z.string().nullish(),
  ruleIndex: z.number().nullish(),
  kind: z.string().nullish(),
  level: levelSchema,
  baselineState: z.string().nullish(),
  suppressions: z.array(z.object({ status: z.string().nullish() })).nullish(),
  message: z.object({ text: z.string().nullish() }).nullish(),
  locations: z.array(z.object({ physicalLocation: placeSchema.nullish() })).nullish(),
});
type Result = z.infer<typeof resultSchema>;

const componentSchema = z.object({
  rules: z
    .array(
      z.object({
        id: z.string(),
        defaultConfiguration: z.object({ level: levelSchema }).nullish(),
      }),
    )
    .nullish(),
});

const runSchema = z.object({
  tool: z
    .object({ driver: componentSchema.nullish(), extensions: z.array(componentSchema).nullish() })
    .nullish(),
  invocations: z.array(z.object({ executionSuccessful: z.boolean().nullish() })).nullish(),
  // SARIF leaves the list out when no analysis took place, and has an empty one for a clean result.
  results: z.array(resultSchema),
});
type Run = z.infer<typeof runSchema>;

const reportSchema = z.object({ runs: z.array(runSchema).min(1) });

export function addSarif(measure: FindingsMeasure, file: string, locator: Locator): void {
  const report = reportSchema.safeParse(readJson(file));
  if (!report.success) {
    const place = report.error.issues[0]?.path.join(".") || "runs";
    throw new Unreadable(`is not a SARIF report of an analysis (${place} is missing or wrong)`);
  }
  for (const run of report.data.runs) {
    const toolFailed = run.invocations?.some((call) => call.executionSuccessful === false);
    if (toolFailed && run.results.length === 0) {
      throw new Unreadable("says that its tool did not finish");
    }
    const levelOf = levelsIn(run);
    for (const result of run.results.filter(stands)) {
      addResult(measure, result, levelOf(result), locator);
    }
  }
}

function addResult(
  measure: FindingsMeasure,
  result: Result,
  level: string,
  locator: Locator,
): void {
  if (level !== "error" && level !== "warning") {
    return;
  }
  const soFar = level === "error" ? ++measure.errors : ++measure.warnings;
  if (soFar <= LISTED_FINDINGS) {
    const place = result.locations?.[0]?.physicalLocation;
    const line = place?.region?.startLine ?? 0;
    measure.listed.push({
      level: level === "error" ? "failure" : "warning",
      title: result.ruleId ?? "Finding",
      message: result.message?.text ?? `The tool reported this ${level} without a message.`,
      path: locator.path(place?.artifactLocation?.uri ?? ""),
      line: line > 0 ? line : null,
    });
  }
}

function stands({ kind, baselineState, suppressions }: Result): boolean {
  const suppressed = suppressions?.some(({ status }) => (status ?? "accepted") === "accepted");
  return (kind ?? "fail") === "fail" && baselineState !== "absent" && !suppressed;
}

/** A result with no level of its own has its rule's, and otherwise is a warning. */
function levelsIn({ tool }: Run): (result: Result) => string {
  const rules = [tool?.driver, ...(tool?.extensions ?? [])].flatMap((part) => part?.rules ?? []);
  const byId = new Map(rules.map((rule) => [rule.id, rule]));
  return ({ level, ruleId, ruleIndex }): string => {
    const rule = byId.get(ruleId ?? "") ?? rules[ruleIndex ?? -1];
    return level ?? rule?.defaultConfiguration?.level ?? "warning";
  };
}
