const MB = 1024 * 1024;

/** Each is far above real use, and is checked before the work that it bounds is done. */
export const LIMITS = {
  webhookBytes: 25 * MB,
  configBytes: MB,
  configDepth: 50,
  configAliases: 1_000,
  projects: 200,
  endpoints: 2_000,
  unitGlobs: 500,
  globLength: 1_000,
  artifactZippedBytes: 100 * MB,
  artifactUnzippedBytes: 500 * MB,
  artifactEntries: 5_000,
  manifestBytes: 20 * MB,
  logBytes: 10 * MB,
  agentFiles: 1_000,
  agentBytes: 50 * MB,
  /** GitHub refuses a little more than this in a comment, an issue or a check's summary. */
  markdownBytes: 65_000,
} as const;

export function megabytes(bytes: number): string {
  return `${Number((bytes / MB).toFixed(2))} MB`;
}
