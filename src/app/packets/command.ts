import type { PacketDraft } from "../../markdown/packet/body.js";
import { typedPacketFields } from "../../markdown/packet/read.js";
import { packetReply } from "../../markdown/replies.js";
import { digestOf } from "../../model/digest.js";
import type { Call, Outcome } from "../commands/handler.js";
import type { Scope } from "../scope.js";
import { describeFailure, type Failure, historyOf, type Origin } from "./draft.js";
import { ensurePacket } from "./open.js";

/** `/debug-packet`. `suspects` are the endpoints that may have failed, the likeliest first. */
export async function debugPacketCommand(
  scope: Scope,
  { command, post }: Call,
  origin: Origin & { project_id: string | null },
  suspects: readonly Failure[],
): Promise<Outcome> {
  const failure = await latestFailure(scope, suspects);
  const draft: PacketDraft = {
    project_id: origin.project_id,
    context: [],
    repro: null,
    ...(failure && (await describeFailure(scope, failure))),
    symptom: command.argument || null,
    origin: origin.number === null ? null : { number: origin.number },
    typed: typedPacketFields(command.body),
    drafted_by_app: false,
  };
  const order = digestOf([post.source, post.id, command]);
  const { number, updated } = await ensurePacket(scope, origin.subject, draft, order);
  return { reply: packetReply(number, updated) };
}

/** One that fails now, else one that is weak now, else one that failed earlier. */
async function latestFailure(scope: Scope, suspects: readonly Failure[]): Promise<Failure | null> {
  let weak: Failure | null = null;
  let mended: Failure | null = null;
  for (const suspect of suspects) {
    const statuses = (await historyOf(scope, suspect)).map(({ result }) => result?.status);
    if (statuses[0] === "FAIL") {
      return suspect;
    }
    weak ??= statuses[0] === "WARN" ? suspect : null;
    mended ??= statuses.includes("FAIL") ? suspect : null;
  }
  return weak ?? mended;
}
