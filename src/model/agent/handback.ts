import { z } from "zod";
import { objectId } from "../object-id.js";

export const AGENT_LOG_PATH = "logs/agent.log";
export const GUARD_LOG_PATH = "logs/guard.jsonl";

const count = z.int().nonnegative();

/** A file of the artifact, beside the manifest. */
const storedFileSchema = z.object({
  path: z.string(),
  bytes: count,
  sha256: z.string().regex(/^[0-9a-f]{64}$/),
});
export type StoredFile = z.infer<typeof storedFileSchema>;

/** A file, an executable, a link (whose content is its target) and a submodule. */
export const fileModeSchema = z.enum(["100644", "100755", "120000", "160000"]);

const versionSchema = z.object({ path: z.string(), mode: fileModeSchema, blob: objectId });

/** Added: no `before`. Deleted: no `after`. Renamed: their paths differ. */
const changedFileSchema = z.object({
  before: versionSchema.nullable(),
  after: versionSchema
    .extend({
      content: storedFileSchema,
      /** Runs of new lines, as the first one's number and how many. Null for a binary file. */
      added_lines: z.array(z.tuple([z.int().positive(), count])).nullable(),
    })
    .nullable(),
});
export type ChangedFile = z.infer<typeof changedFileSchema>;

const refusalSchema = z.object({
  code: z.enum(["too_many_files", "too_large", "holds_key", "unsupported"]),
  /** A sentence that names the limit, or the files and the key's variable. */
  message: z.string(),
});
export type ChangeRefusal = z.infer<typeof refusalSchema>;

/** Against the plan's commit. With a refusal, no file is handed back. */
const changeSchema = z.object({
  files: z.array(changedFileSchema),
  refusal: refusalSchema.nullable(),
});
export type AgentChange = z.infer<typeof changeSchema>;

const endingSchema = z.enum([
  "finished",
  /** It exited with an error, or reported one. */
  "failed",
  "timed_out",
  /** The job was cancelled. */
  "interrupted",
  "turn_limit",
  "spend_limit",
  /** The provider's quota or credit is spent. */
  "quota",
  /** Tools ran, and the guard left no trace. */
  "unguarded",
  /** Every agent of the chain was skipped. */
  "no_agent",
  /** The commit could not be checked out, or the runner failed. */
  "not_started",
]);
export type AgentEnding = z.infer<typeof endingSchema>;

const skippedSchema = z.object({ agent: z.string(), reason: z.string() });
export type SkippedAgent = z.infer<typeof skippedSchema>;

const denialSchema = z.object({
  tool: z.string().nullable(),
  call: z.string().nullable(),
  rule: z.string().nullable(),
});

/** What an agent's run leaves in the manifest. Its text is redacted, and all of it is a claim. */
export const handbackSchema = z.object({
  /** Null when none ran. */
  agent: z.string().nullable(),
  skipped: z.array(skippedSchema),
  ending: endingSchema,
  /** A sentence on any ending but `finished`. */
  problem: z.string().nullable(),
  /** The text of the result file. Null when it left none. */
  result: z.string().nullable(),
  /** For `Plan` and `Review`: the result file or, without one, the agent's last message. */
  answer: z.string().nullable(),
  /** Always empty for `Plan` and `Review`. */
  change: changeSchema,
  /** As the CLI reported them. Null is unknown. */
  cost_usd: z.number().nonnegative().nullable(),
  turns: count.nullable(),
  log: storedFileSchema,
  guard: z.object({
    log: storedFileSchema,
    calls: count,
    denied: count,
    first_denials: z.array(denialSchema),
  }),
});
export type Handback = z.infer<typeof handbackSchema>;

/** Named by digest, since an artifact can't hold every name that git can. */
export function contentPath(sha256: string): string {
  return `contents/${sha256}`;
}

/** Every file that the artifact must hold beside the manifest, once each. */
export function storedFiles({ log, guard, change }: Handback): StoredFile[] {
  const contents = change.files.flatMap(({ after }) => after?.content ?? []);
  return [...new Map([log, guard.log, ...contents].map((file) => [file.path, file])).values()];
}
