import { z } from "zod";
import type { Annotation } from "../../model/result.js";
import type { CheckContent, OwnCheck } from "../../model/thread.js";
import type { RepositoryApi } from "../client.js";
import { unless } from "../errors.js";

const ANNOTATIONS_PER_CALL = 50;
const MAX_ANNOTATIONS = 250;
const BAD_CONTENT = [400, 422];

export interface WantedCheck extends CheckContent {
  name: string;
  commit: string;
  /** Never `neutral` or `skipped`: GitHub counts both as a pass. */
  conclusion: "success" | "failure" | "action_required" | null;
  /** Comes back in the webhook when someone asks for a re-run, even on a fork's commit. */
  external_id: string;
  details_url: string | null;
  annotations: Annotation[];
}

/** Writes what differs from `present`, the newest of our check runs with that name. */
export async function ensureCheck(
  api: RepositoryApi,
  wanted: WantedCheck,
  present: OwnCheck | undefined,
): Promise<void> {
  const { checks } = api.octokit.rest;
  const text = { title: wanted.title, summary: wanted.summary };

  if (present?.status === wanted.status && present.conclusion === wanted.conclusion) {
    if (present.title !== text.title || present.summary.trim() !== text.summary.trim()) {
      const details_url = wanted.details_url ?? undefined;
      await checks.update({ ...api.at, check_run_id: present.id, details_url, output: text });
    }
    return;
  }

  // Annotations append, so they go only with the one write that completes a run.
  const [first = [], ...later] = wanted.conclusion === null ? [] : batchesOf(wanted.annotations);
  const content = {
    ...api.at,
    status: wanted.status,
    ...(wanted.conclusion && { conclusion: wanted.conclusion }),
    external_id: wanted.external_id,
    details_url: wanted.details_url ?? undefined,
  };
  function write(annotations: CheckAnnotation[]): Promise<{ data: unknown }> {
    const output = { ...text, annotations };
    // A completed run can't be reopened, nor safely given another conclusion: the newest run decides.
    return present?.status === "in_progress"
      ? checks.update({ ...content, output, check_run_id: present.id })
      : checks.create({ ...content, output, name: wanted.name, head_sha: wanted.commit });
  }
  // Annotations come from the code under test, so a refused one must not cost the verdict.
  const annotated = first.length > 0 ? await unless(BAD_CONTENT, write(first)) : null;
  const { data } = annotated ?? (await write([]));

  const { id } = z.object({ id: z.number() }).parse(data);
  for (const annotations of later) {
    const output = { ...text, annotations };
    await unless(BAD_CONTENT, checks.update({ ...api.at, check_run_id: id, output }));
  }
}

interface CheckAnnotation {
  path: string;
  start_line: number;
  end_line: number;
  annotation_level: Annotation["level"];
  title: string;
  message: string;
}

/** Within the limits that GitHub documents. */
function batchesOf(annotations: Annotation[]): CheckAnnotation[][] {
  const fitting = annotations.slice(0, MAX_ANNOTATIONS).map((annotation) => {
    const line = Math.min(Math.max(Math.trunc(annotation.line), 1), 2 ** 31 - 1);
    return {
      path: annotation.path.slice(0, 1_000) || ".",
      start_line: line,
      end_line: line,
      annotation_level: annotation.level,
      title: annotation.title.slice(0, 250),
      message: annotation.message.slice(0, 10_000).trim() || "No message was reported.",
    };
  });
  const batches: CheckAnnotation[][] = [];
  for (let start = 0; start < fitting.length; start += ANNOTATIONS_PER_CALL) {
    batches.push(fitting.slice(start, start + ANNOTATIONS_PER_CALL));
  }
  return batches;
}
