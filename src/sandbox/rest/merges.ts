import { randomUUID } from "node:crypto";
import { z } from "zod";
import { reading, writing } from "../access.js";
import { type MergeOptions, mergePull, mergeWithStack, updateBranch } from "../domain/merge.js";
import { enqueue, queueEntryOf } from "../domain/merge-queue.js";
import { ApiError, found } from "../errors.js";
import { bodyOf, enter, param, type Server } from "../http/context.js";
import type { Scope } from "../hub.js";
import type { Json } from "../json/accounts.js";
import type { Pull } from "../state.js";
import { PULL, pullAt } from "./routes.js";

const MERGED = "Pull Request successfully merged";

const mergeSchema = z.object({
  commit_title: z.string().optional(),
  commit_message: z.string().optional(),
  sha: z.string().optional(),
  merge_method: z.enum(["merge", "squash", "rebase"]).default("merge"),
});

const asyncSchema = mergeSchema.extend({
  merge_action: z.enum(["default", "direct_merge", "merge_queue"]).default("default"),
});

function toOptions(fields: z.infer<typeof mergeSchema>): MergeOptions {
  return {
    method: fields.merge_method,
    sha: fields.sha,
    title: fields.commit_title,
    message: fields.commit_message,
  };
}

function standingResult({ repo }: Scope, pull: Pull): Json | null {
  if (pull.merge) {
    return { status: "merged", details: { message: MERGED, sha: pull.merge.sha } };
  }
  return queueEntryOf(repo, pull)
    ? { status: "enqueued", details: { message: "Pull Request is in the merge queue" } }
    : null;
}

function attempt(scope: Scope, pull: Pull, fields: z.infer<typeof asyncSchema>): Json {
  try {
    if (fields.merge_action === "merge_queue") {
      enqueue(scope, pull, fields.sha);
    } else {
      mergeWithStack(scope, pull, toOptions(fields));
    }
    return found(standingResult(scope, pull));
  } catch (error) {
    if (error instanceof ApiError) {
      return { status: "failed", details: { message: error.message } };
    }
    throw error;
  }
}

export function mountMerges(server: Server): void {
  const results = new Map<string, Json>();

  server.put(`${PULL}/merge`, (c) => {
    const scope = enter(c, writing("contents"));
    const sha = mergePull(scope, pullAt(c, scope), toOptions(bodyOf(c, mergeSchema)));
    return c.json({ sha, merged: true, message: MERGED });
  });

  server.get(`${PULL}/merge`, (c) => {
    found(pullAt(c, enter(c, reading("pull_requests"))).merge);
    return c.body(null, 204);
  });

  server.put(`${PULL}/merge-async`, (c) => {
    const scope = enter(c, writing("contents"));
    const pull = pullAt(c, scope);
    const fields = bodyOf(c, asyncSchema);
    const standing = standingResult(scope, pull);
    if (standing) {
      return c.json(standing);
    }
    const uuid = randomUUID();
    const { merge_method, merge_action, sha = pull.head.sha } = fields;
    results.set(`${pull.id}/${uuid}`, attempt(scope, pull, fields));
    const details = {
      message: "Merge request accepted",
      uuid,
      merge_method,
      merge_action,
      expected_head_sha: sha,
    };
    return c.json({ status: "pending", details }, 202);
  });

  server.get(`${PULL}/merge-async/:uuid`, (c) => {
    const pull = pullAt(c, enter(c, reading("contents")));
    return c.json(found(results.get(`${pull.id}/${param(c, "uuid")}`)));
  });

  server.put(`${PULL}/update-branch`, (c) => {
    const scope = enter(c, writing("pull_requests", "read"));
    const { expected_head_sha } = bodyOf(c, z.object({ expected_head_sha: z.string().optional() }));
    updateBranch(scope, pullAt(c, scope), expected_head_sha);
    return c.json({ message: "Updating pull request branch.", url: c.req.url }, 202);
  });
}
