import { editIssue } from "../../github/write/issues.js";
import type { Evidence } from "../../model/evidence.js";
import type { Status } from "../../model/status.js";
import { type Attempt, shouldDraftPacket } from "../../rules/packet/draft.js";
import { packetsFrom, type StoredPacket, updatePacket } from "../../store/gate/packets.js";
import type { Scope } from "../scope.js";
import { describeFailure, type Failure, historyOf, type Origin } from "./draft.js";
import { ensurePacket, isUntouchedDraft, readPacketIssue } from "./open.js";

export interface Watched extends Failure {
  status: Status;
}

/** Drafts a packet for an endpoint that keeps failing, and closes an untouched draft once it passes. */
export async function tendPackets(
  scope: Scope,
  origin: Origin,
  endpoints: readonly Watched[],
  mayDraft: boolean,
): Promise<void> {
  const packets = await packetsFrom(scope.db, scope.repository.id, [origin.subject]);
  for (const watched of endpoints) {
    const id = watched.target.endpoint.endpoint_id;
    const last = packets.findLast(({ endpoint_id }) => endpoint_id === id);
    if (watched.status === "PASS" && last?.open && last.drafted_by_app) {
      await closeIfUntouched(scope, last);
    } else if (watched.status === "FAIL" && mayDraft) {
      await draftIfStuck(scope, origin, watched, last);
    }
  }
}

async function draftIfStuck(
  scope: Scope,
  origin: Origin,
  failure: Failure,
  last: StoredPacket | undefined,
): Promise<void> {
  const history = await historyOf(scope, failure);
  const where = origin.number === null ? "default_branch" : "pull";
  if (!shouldDraftPacket(history.flatMap(attemptOf), where) || coversStreak(last, history)) {
    return;
  }
  await ensurePacket(scope, origin.subject, {
    ...(await describeFailure(scope, failure)),
    symptom: null,
    origin: origin.number === null ? null : { number: origin.number },
    typed: {},
    drafted_by_app: true,
  });
}

/** One run of failures gets one packet, even if someone closes it. */
function coversStreak(packet: StoredPacket | undefined, history: readonly Evidence[]): boolean {
  if (packet === undefined || packet.number === null) {
    return false;
  }
  const lastPass = history.find(({ result }) => result?.status !== "FAIL")?.result?.finished_at;
  return packet.open || lastPass === undefined || packet.created_at > lastPass;
}

function attemptOf({ commit, result }: Evidence): Attempt[] {
  return result ? [{ commit, status: result.status, finished_at: result.finished_at }] : [];
}

async function closeIfUntouched(scope: Scope, packet: StoredPacket): Promise<void> {
  const issue = await readPacketIssue(scope, packet);
  if (issue !== null && !isUntouchedDraft(packet, issue)) {
    await updatePacket(scope.db, packet.token, { drafted_by_app: false });
    return;
  }
  if (issue?.state === "open") {
    await editIssue(scope.api, issue.number, { state: "closed", state_reason: "completed" });
  }
  await updatePacket(scope.db, packet.token, { open: false });
}
