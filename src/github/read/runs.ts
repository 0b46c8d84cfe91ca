import { createHash } from "node:crypto";
import { z } from "zod";
import { MINUTE_MS } from "../../model/config/duration.js";
import type { RunArtifact, WorkflowRun } from "../../model/run.js";
import { userSchema } from "../accounts.js";
import type { RepositoryApi } from "../client.js";
import { unless } from "../errors.js";
import { timeSchema } from "../time.js";

const DOWNLOAD_TIMEOUT_MS = 10 * MINUTE_MS;

const workflowRunSchema = z
  .object({
    id: z.number(),
    run_attempt: z.number().default(1),
    display_title: z.string(),
    event: z.string(),
    path: z.string(),
    head_branch: z.string().nullable(),
    repository: z.object({ id: z.number() }),
    actor: userSchema,
    status: z.string().nullable(),
    conclusion: z.string().nullable(),
    html_url: z.string(),
    updated_at: timeSchema,
  })
  .transform(
    (run): WorkflowRun => ({
      id: run.id,
      attempt: run.run_attempt,
      name: run.display_title,
      event: run.event,
      path: run.path,
      branch: run.head_branch,
      repository_id: run.repository.id,
      actor: run.actor,
      conclusion: run.status === "completed" ? (run.conclusion ?? "unknown") : null,
      url: run.html_url,
      updated_at: run.updated_at,
    }),
  );

/** Null when the run was deleted. */
export async function readWorkflowRun(api: RepositoryApi, id: number): Promise<WorkflowRun | null> {
  const reply = await unless(
    [404],
    api.octokit.rest.actions.getWorkflowRun({ ...api.at, run_id: id }),
  );
  return reply && workflowRunSchema.parse(reply.data);
}

/** Dispatched runs that began at or after `since`, newest first. */
export async function listDispatchedRuns(
  api: RepositoryApi,
  since: string,
): Promise<WorkflowRun[]> {
  const runs = await api.octokit.paginate(api.octokit.rest.actions.listWorkflowRunsForRepo, {
    ...api.at,
    event: "workflow_dispatch",
    created: `>=${since.replace(/\.\d+Z$/, "Z")}`,
    per_page: 100,
  });
  return z.array(workflowRunSchema).parse(runs);
}

const artifactSchema = z
  .object({
    id: z.number(),
    name: z.string(),
    size_in_bytes: z.number(),
    expired: z.boolean(),
    digest: z.string().nullish(),
  })
  .transform(
    ({ size_in_bytes, digest, ...artifact }): RunArtifact => ({
      ...artifact,
      bytes: size_in_bytes,
      digest: digest ?? null,
    }),
  );

export async function listArtifacts(
  api: RepositoryApi,
  workflowRunId: number,
  name: string,
): Promise<RunArtifact[]> {
  const { data } = await api.octokit.rest.actions.listWorkflowRunArtifacts({
    ...api.at,
    run_id: workflowRunId,
    name,
  });
  return z.object({ artifacts: z.array(artifactSchema) }).parse(data).artifacts;
}

export type Download =
  { kind: "zip"; bytes: Buffer; digest: string } | { kind: "too_large" } | { kind: "gone" };

/** Stops reading at `maxBytes`, whatever size GitHub claimed. */
export async function downloadArtifact(
  api: RepositoryApi,
  artifactId: number,
  maxBytes: number,
): Promise<Download> {
  const reply = await unless(
    [404, 410],
    api.octokit.rest.actions.downloadArtifact({
      ...api.at,
      artifact_id: artifactId,
      archive_format: "zip",
      request: {
        parseSuccessResponseBody: false,
        signal: AbortSignal.timeout(DOWNLOAD_TIMEOUT_MS),
      },
    }),
  );
  if (reply === null) {
    return { kind: "gone" };
  }
  const hash = createHash("sha256");
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of z.instanceof(ReadableStream<Uint8Array>).parse(reply.data)) {
    size += chunk.length;
    if (size > maxBytes) {
      return { kind: "too_large" };
    }
    hash.update(chunk);
    chunks.push(chunk);
  }
  return { kind: "zip", bytes: Buffer.concat(chunks), digest: `sha256:${hash.digest("hex")}` };
}
