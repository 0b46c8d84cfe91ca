import { z } from "zod";
import { numberPlaceSchema } from "./config/objective.js";

const count = z.int().nonnegative();
const digest = z.string().regex(/^[0-9a-f]{64}$/);

/** A file, or a folder as one entry: `files` counts them, and `sha256` covers their listing. */
export const artifactEntrySchema = z.object({
  path: z.string(),
  bytes: count,
  sha256: digest,
  files: count.nullable(),
  rows: count.nullable(),
});
export type ArtifactEntry = z.infer<typeof artifactEntrySchema>;

/** A failed test or a linter's finding. `path` is relative to the repository's root. */
const findingSchema = z.object({
  level: z.enum(["failure", "warning"]),
  title: z.string(),
  message: z.string(),
  path: z.string().nullable(),
  line: z.int().positive().nullable(),
});
export type Finding = z.infer<typeof findingSchema>;

const tableSchema = z.object({
  rows: count,
  missing_columns: z.array(z.string()),
  /** Keys of JSON rows that differ from a missing column in letter case alone. */
  other_spellings: z.array(z.string()).optional(),
  duplicates: count,
  first_duplicate: z.string().nullable(),
});
export type TableMeasure = z.infer<typeof tableSchema>;

const testCountsSchema = z.object({ passed: count, failed: count, skipped: count });
export type TestCounts = z.infer<typeof testCountsSchema>;

const testsSchema = testCountsSchema.extend({
  passed_names: z.array(z.object({ suite: z.string(), names: z.array(z.string()) })),
  failures: z.array(findingSchema),
});
export type TestsMeasure = z.infer<typeof testsSchema>;

const findingsSchema = z.object({ errors: count, warnings: count, listed: z.array(findingSchema) });
export type FindingsMeasure = z.infer<typeof findingsSchema>;

const coverageSchema = z.object({ lines: count, covered: count });
export type CoverageMeasure = z.infer<typeof coverageSchema>;

/** What the content gates need. A measure is null when no gate asked for it, or it failed. */
const contentSchema = z.object({
  /** Why a file could not be measured, each a sentence. */
  unreadable: z.array(z.string()),
  texts_found: z.array(z.string()).nullable(),
  table: tableSchema.nullable(),
  schema_violations: z.array(z.string()).nullable(),
  tests: testsSchema.nullable(),
  findings: findingsSchema.nullable(),
  coverage: coverageSchema.nullable(),
});
export type ContentMeasure = z.infer<typeof contentSchema>;

/** `blank` counts the files that hold nothing but white space. */
const tallySchema = z.object({ files: count, bytes: count, blank: count });
export type Tally = z.infer<typeof tallySchema>;

/** What one item of `artifacts_expected` matched after the check. */
const artifactObservationSchema = z.object({
  pattern: z.string(),
  entries: z.array(artifactEntrySchema),
  matched: tallySchema,
  /** The part of `matched` that the check itself wrote. */
  written: tallySchema,
  content: contentSchema,
  /** Where no file matches: a link in the way, which leads out of the work tree. */
  outside_link: z.string().optional(),
});
export type ArtifactObservation = z.infer<typeof artifactObservationSchema>;

export const numberReadingSchema = numberPlaceSchema.extend({
  value: z.number().nullable(),
  /** Why there is no value, as a sentence. */
  problem: z.string().nullable(),
});
export type NumberReading = z.infer<typeof numberReadingSchema>;

const executionSchema = z.object({
  ending: z.enum(["finished", "timed_out", "interrupted", "not_started"]),
  exit_code: z.int().nullable(),
  signal: z.string().nullable(),
  /** The reply to an `http` check. */
  http: z.object({ status: z.int(), texts_found: z.array(z.string()) }).nullable(),
  /** Why the check did not start, or got no reply, as a sentence. */
  problem: z.string().nullable(),
});
export type Execution = z.infer<typeof executionSchema>;

/** Measurements only, never a status: whoever reads them computes that from the definition. */
export const observationSchema = z.object({
  endpoint_id: z.string(),
  command: z.string().nullable(),
  ...executionSchema.shape,
  started_at: z.iso.datetime(),
  finished_at: z.iso.datetime(),
  duration_ms: count,
  log: z.object({ path: z.string(), bytes: count, sha256: digest, truncated: z.boolean() }),
  inputs: z.object({ files: count, sha256: digest }).nullable(),
  artifacts: z.array(artifactObservationSchema),
  /** Only where the plan asked for some. */
  numbers: z.array(numberReadingSchema).optional(),
  /** Only with `min_tests`: what the check's output says. Null where it speaks of no test. */
  printed_tests: testCountsSchema.nullable().optional(),
  missing_runbooks: z.array(z.string()),
  missing_prerequisites: z.array(z.string()),
});
export type Observation = z.infer<typeof observationSchema>;
