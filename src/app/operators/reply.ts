import { unless } from "../../github/errors.js";
import { opRunReply } from "../../markdown/operators/reply.js";
import { sha256 } from "../../model/digest.js";
import { type StoredOpRun, updateReply } from "../../store/operators/op-runs.js";
import { markedComment, postOrRewrite } from "../post-once.js";
import type { Scope } from "../scope.js";

/** A thread that was deleted, transferred or locked has nobody left to tell. */
const NO_THREAD = [403, 404, 410];

/** Writes a run's one reply if it differs from the last that was written. */
export async function ensureReply(scope: Scope, stored: StoredOpRun): Promise<void> {
  const { run, operator } = stored;
  if (!stored.reply_wanted || run.thread === null) {
    return;
  }
  const wanted = {
    number: run.thread.number,
    markdown: opRunReply(run, operator),
    marker: `<!-- proofgate:reply run-${run.op_run_id} -->`,
  };
  const reply_digest = sha256(markedComment(wanted));
  if (reply_digest !== stored.reply_digest) {
    await updateReply(scope.db, run.op_run_id, { reply_tried: true });
    const known = { id: stored.reply_id, tried: stored.reply_tried };
    const reply_id = await unless(NO_THREAD, postOrRewrite(scope, wanted, known));
    await updateReply(scope.db, run.op_run_id, { reply_id, reply_digest });
  }
}
