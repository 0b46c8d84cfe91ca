import { createComment, thumbUp } from "../../github/write/comments.js";
import { commandKey } from "../../model/command-record.js";
import { markAnswered, type StoredCommand } from "../../store/gate/commands.js";
import { unlessRefused } from "../gate/cosmetic.js";
import type { Commented } from "../own-comment.js";
import { type Scope, threadIn } from "../scope.js";

/** A reaction for each command that was carried out, and a reply where there is one to give. */
export async function answerCommands(
  scope: Scope,
  thread: Commented,
  history: readonly StoredCommand[],
): Promise<void> {
  for (const record of history.filter(({ answered }) => !answered)) {
    await unlessRefused(scope, answer(scope, thread, record));
    await markAnswered(scope.db, threadIn(scope, thread.number), record);
  }
}

async function answer(scope: Scope, thread: Commented, record: StoredCommand): Promise<void> {
  if (!record.refused) {
    await thumbUp(scope.api, record.post);
  }
  const marker = `<!-- proofgate:reply ${commandKey(record)} -->`;
  const isThere = thread.comments.some(({ ours, body }) => ours && body.endsWith(marker));
  if (record.reply !== null && !isThere) {
    const gap = record.reply.includes("\n") ? "\n\n" : " ";
    await createComment(scope.api, thread.number, record.reply + gap + marker);
  }
}
