import { z } from "zod";
import { choice } from "../choice.js";
import { count, optional, optionalList, text, treePath } from "./values.js";

const artifactObjectSchema = z
  .strictObject({
    path: treePath.describe("A file, folder or shell glob, from the repository's root."),
    optional: z.boolean().default(false).describe("Its absence is shown, and holds no merge."),
    allow_existing: z
      .boolean()
      .default(false)
      .describe("It counts even if it was there before the check, and the check did not write it."),
    min_bytes: optional(count).describe("The least size, in bytes."),
    min_files: optional(count).describe("The least number of files."),
    contains: optionalList(text).describe("Texts that must all occur in it."),
    min_rows: optional(count).describe(
      "The least number of rows, in CSV, TSV, JSON Lines or a JSON array.",
    ),
    columns: optionalList(text).describe("Columns that it must have."),
    unique: optionalList(text).describe("Columns in which no value may repeat."),
    json_schema: optional(z.union([treePath, z.record(z.string(), z.unknown())])).describe(
      "A JSON Schema that it must satisfy: the path of one, or the schema itself.",
    ),
    format: optional(choice(["junit", "sarif", "lcov", "cobertura"])).describe(
      "Read it as a test report, a list of findings or a coverage report.",
    ),
    min_tests: z
      .int()
      .min(1)
      .default(1)
      .describe("With `junit`: the least number of tests that ran unskipped. None may fail."),
    max_errors: count.default(0).describe("With `sarif`: more errors than this is FAIL."),
    max_warnings: optional(count).describe("With `sarif`: more warnings than this is WARN."),
    min_coverage: optional(z.number().min(0).max(100)).describe(
      "With `lcov` or `cobertura`: the least line coverage, in percent.",
    ),
  })
  .meta({ title: "Artifact" });

export type ArtifactSpec = z.output<typeof artifactObjectSchema>;

export const artifactSchema: z.ZodType<ArtifactSpec> = z.union([
  treePath.transform((path) => artifactObjectSchema.parse({ path })),
  artifactObjectSchema,
]);

export function hasContentGate(spec: ArtifactSpec): boolean {
  const values = [spec.min_bytes, spec.min_files, spec.min_rows, spec.json_schema, spec.format];
  const lists = [spec.contains, spec.columns, spec.unique];
  return values.some((value) => value !== null) || lists.some((list) => list.length > 0);
}
