import { unless } from "../../github/errors.js";
import { findMarkedComment } from "../../github/read/marked-comment.js";
import { createComment, editComment } from "../../github/write/comments.js";
import { opRunReply } from "../../markdown/operators/reply.js";
import { sha256 } from "../../model/digest.js";
import { type StoredOpRun, updateReply } from "../../store/operators/op-runs.js";
import type { Scope } from "../scope.js";

/** A thread that was deleted, transferred or locked has nobody left to tell. */
const NO_THREAD = [403, 404, 410];

/** Writes a run's one reply if it differs from the last that was written. */
export async function ensureReply(scope: Scope, stored: StoredOpRun): Promise<void> {
  const { run, operator } = stored;
  if (!stored.reply_wanted || run.thread === null) {
    return;
  }
  const marker = `<!-- proofgate:reply run-${run.op_run_id} -->`;
  const body = `${opRunReply(run, operator)}\n\n${marker}`;
  const reply_digest = sha256(body);
  if (reply_digest !== stored.reply_digest) {
    const writing = write(scope, stored, { number: run.thread.number, body, marker });
    await updateReply(scope.db, run.op_run_id, {
      reply_id: await unless(NO_THREAD, writing),
      reply_digest,
    });
  }
}

async function write(
  scope: Scope,
  { run, reply_id, reply_tried }: StoredOpRun,
  { number, body, marker }: { number: number; body: string; marker: string },
): Promise<number> {
  const { api } = scope;
  const edit = (id: number | null): Promise<number | null> =>
    id === null
      ? Promise.resolve(null)
      : unless(
          [404],
          editComment(api, id, body).then(() => id),
        );
  const lost = async (): Promise<number | null> =>
    reply_tried ? findMarkedComment(api, number, { author: await scope.botLogin(), marker }) : null;
  const edited = (await edit(reply_id)) ?? (await edit(await lost()));
  if (edited !== null) {
    return edited;
  }
  await updateReply(scope.db, run.op_run_id, { reply_tried: true });
  return (await createComment(api, number, body)).id;
}
