import { randomUUID } from "node:crypto";
import {
  completeReferences,
  type References,
  referencedIssue,
} from "../../github/read/linked-issues.js";
import { editIssue } from "../../github/write/issues.js";
import {
  type PacketDraft,
  packetBody,
  packetTitle,
  updatePacketBody,
} from "../../markdown/packet/body.js";
import { digestOf, sha256 } from "../../model/digest.js";
import { PACKET_LABEL } from "../../model/packet.js";
import type { LinkedIssue } from "../../model/thread.js";
import {
  keepPacket,
  packetsFrom,
  type StoredPacket,
  updatePacket,
} from "../../store/gate/packets.js";
import { ensureOwnIssue, markedBody } from "../own-issue.js";
import type { Scope } from "../scope.js";

export interface OpenedPacket {
  number: number;
  updated: boolean;
}

/**
 * Opens a packet, or updates the open one for the same subject and endpoint. Safe to repeat.
 * `order` names the command behind it, whose second try may find another endpoint at fault.
 */
export async function ensurePacket(
  scope: Scope,
  subject: string,
  draft: PacketDraft,
  order: string = randomUUID(),
): Promise<OpenedPacket> {
  const token = digestOf([scope.repository.id, subject, order]);
  const endpoint_id = draft.repro?.endpoint_id ?? null;
  const known = await packetsFrom(scope.db, scope.repository.id, [subject]);
  const begun = known.find((packet) => packet.token === token);
  if (begun !== undefined) {
    const { number } = begun;
    return number === null ? create(scope, begun, draft) : { number, updated: false };
  }
  const earlier = known.findLast((packet) => packet.endpoint_id === endpoint_id);
  if (earlier?.number === null) {
    return create(scope, earlier, draft);
  }
  const issue = earlier ? await readPacketIssue(scope, earlier) : null;
  if (earlier && issue?.state === "open") {
    return update(scope, earlier, issue, draft);
  }
  const packet: StoredPacket = {
    token,
    repository_id: scope.repository.id,
    subject,
    endpoint_id,
    number: null,
    open: true,
    drafted_by_app: draft.drafted_by_app,
    body_digest: null,
    created_at: scope.now(),
  };
  await keepPacket(scope.db, packet);
  return create(scope, packet, draft);
}

/** Whether it is still as the App drafted it. An edit makes it a person's. */
export function isUntouchedDraft(packet: StoredPacket, issue: LinkedIssue): boolean {
  return packet.drafted_by_app && packet.body_digest === sha256(issue.body);
}

export async function readPacketIssue(
  scope: Scope,
  { number }: StoredPacket,
): Promise<LinkedIssue | null> {
  if (number === null) {
    return null;
  }
  const references: References = new Map();
  await completeReferences(scope.api, references, [number]);
  return referencedIssue(references, number);
}

async function create(
  scope: Scope,
  { token }: StoredPacket,
  draft: PacketDraft,
): Promise<OpenedPacket> {
  const key = `packet:${token}`;
  const body = packetBody(draft);
  const issue = { title: packetTitle(draft), body, labels: [PACKET_LABEL] };
  const { number } = await ensureOwnIssue(scope, { key, owner: null, ...issue });
  await updatePacket(scope.db, token, { number, body_digest: sha256(markedBody(key, body)) });
  return { number, updated: false };
}

async function update(
  scope: Scope,
  packet: StoredPacket,
  issue: LinkedIssue,
  draft: PacketDraft,
): Promise<OpenedPacket> {
  const body = updatePacketBody(issue.body, draft).trimEnd();
  if (body !== issue.body) {
    await editIssue(scope.api, issue.number, { body });
  }
  await updatePacket(scope.db, packet.token, {
    drafted_by_app: draft.drafted_by_app && isUntouchedDraft(packet, issue),
    body_digest: sha256(body),
  });
  return { number: issue.number, updated: true };
}
