import type { References } from "../../github/read/linked-issues.js";
import { referencedIssue } from "../../github/read/linked-issues.js";
import { clip, oneLine } from "../../markdown/text.js";
import { configDigest } from "../../model/config/digest.js";
import { type SecretsPolicy, secretsSchema } from "../../model/config/gate.js";
import { digestOf } from "../../model/digest.js";
import type { Diff } from "../../model/gate/change.js";
import { decisionSchema } from "../../model/gate/decision.js";
import type { LinkedPacket } from "../../model/gate/facts.js";
import type { Arrival } from "../../model/notes/note.js";
import { redact } from "../../model/secrets.js";
import type { PullThread } from "../../model/thread.js";
import { latest } from "../../model/time.js";
import { isNoAnswer, isPlaceholder } from "../../rules/fields/answers.js";
import { MAX_NOTE_PATHS } from "../../rules/notes/decide.js";
import { findDecision } from "../../store/gate/decisions.js";
import { linksFrom } from "../../store/gate/links.js";
import { packetsFrom } from "../../store/gate/packets.js";
import { lastValidConfig } from "../../store/gate/repositories.js";
import {
  candidatesOf,
  dropCandidate,
  keepCandidates,
  type Offer,
} from "../../store/notes/notes.js";
import type { Db } from "../../store/tables.js";
import type { Recorder } from "../ledger.js";

const NOTE_CHARACTERS = 1_000;
const MOST_OF_A_KIND = 20;

/** Words as their source gave them. */
type Draft = Pick<Offer, "kind" | "text" | "source" | "author"> &
  Pick<Arrival, "commit" | "written_at">;

/** An agent's attempt whose change the App has committed to a pull request. */
export interface CommittedAttempt {
  unit: number;
  attempt: number;
  pull: number;
  commit: string;
  agent: string | null;
  decisions: readonly string[];
  risks: readonly string[];
  paths: readonly string[];
}

/** Keeps an attempt's DECISIONS and RISKS as candidates. Safe to repeat. */
export async function offerNotes(
  scope: Recorder,
  tx: Db,
  committed: CommittedAttempt,
): Promise<void> {
  const { unit, attempt, commit, agent, decisions, risks } = committed;
  const source = { type: "attempt", unit, attempt } as const;
  const origin = { source, author: agent, commit, written_at: null };
  const drafts = [
    ...decisions
      .slice(0, MOST_OF_A_KIND)
      .map((text): Draft => ({ ...origin, kind: "decision", text })),
    ...risks.slice(0, MOST_OF_A_KIND).map((text): Draft => ({ ...origin, kind: "risk", text })),
  ];
  const offers = await offersOf(scope, tx, drafts, committed);
  await keepCandidates(tx, { repository_id: scope.repository.id, at: scope.now() }, offers);
}

interface OpenPull {
  pull: PullThread;
  references: References;
  packets: readonly LinkedPacket[];
  diff: Diff;
}

/**
 * Makes an open pull request's candidates match what its debug packets say now. It must come before
 * the gate's decision, so that an approval that arrives with the text is not taken for an earlier one.
 */
export async function offerPacketNotes(scope: Recorder, open: OpenPull): Promise<void> {
  const { db, repository } = scope;
  const pull = open.pull.number;
  const packets = await ownPackets(scope, pull, open.packets);
  const drafts = packets.flatMap((linked) => packetDrafts(linked, open));
  const paths = open.diff.files
    .filter(({ status }) => status !== "removed")
    .map(({ path }) => path);
  const offers = await offersOf(scope, db, drafts, { pull, paths });
  const kept = await candidatesOf(db, repository.id, pull);
  for (const { note, key } of kept) {
    if (note.source.type === "packet" && !offers.some((offer) => offer.key === key)) {
      await dropCandidate(db, note.id);
    }
  }
  const fresh = offers.filter(({ key }) => !kept.some((candidate) => candidate.key === key));
  await keepCandidates(db, { repository_id: repository.id, at: scope.now() }, fresh);
}

/** A unit's packet comes with the change that finishes the unit, and not with each part of its work. */
async function ownPackets(
  { db, repository }: Recorder,
  pull: number,
  linked: readonly LinkedPacket[],
): Promise<LinkedPacket[]> {
  if (linked.length === 0) {
    return [];
  }
  const links = await linksFrom(db, { repository_id: repository.id, number: pull });
  const closed = links
    .filter(({ kind }) => kind === "closes")
    .map(({ target }) => `issue:${target}`);
  const opened = await packetsFrom(db, repository.id, [`pull:${pull}`, ...closed]);
  return linked.filter(
    ({ packet, closes }) => closes || opened.some(({ number }) => number === packet.number),
  );
}

function packetDrafts({ packet }: LinkedPacket, { pull, references }: OpenPull): Draft[] {
  const issue = referencedIssue(references, packet.number);
  if (issue === null) {
    return [];
  }
  const { author, created_at, edited_at } = issue;
  const written_at = latest([created_at, edited_at, pull.edited_at]);
  return (["decision", "regression_guard"] as const).map((kind) => ({
    kind,
    text: packet.fields[kind] ?? "",
    source: { type: "packet", packet: packet.number },
    author: author?.login ?? null,
    commit: null,
    written_at,
  }));
}

async function offersOf(
  { repository }: Recorder,
  db: Db,
  drafts: readonly Draft[],
  { pull, paths }: { pull: number; paths: readonly string[] },
): Promise<Offer[]> {
  const said = drafts.filter(({ text }) => !isNoAnswer(text) && !isPlaceholder(text));
  if (said.length === 0) {
    return [];
  }
  const config = await lastValidConfig(db, repository.id);
  const last = await findDecision(db, repository.id, `pull:${pull}`, decisionSchema);
  const earlier_approvals = last?.decision.approvals.map(({ url }) => url) ?? [];
  return said.map(({ commit, written_at, ...draft }) => {
    const text = noteText(draft.text, config?.secrets ?? secretsSchema.parse({}));
    return {
      ...draft,
      text,
      pull,
      key: digestOf([draft.source, draft.kind, text]),
      paths: paths.slice(0, MAX_NOTE_PATHS),
      policy_digest: config && configDigest(config),
      arrival: { commit, written_at, earlier_approvals },
    };
  });
}

/** Redacted before it is cut, since half a secret would no longer be recognised. */
function noteText(written: string, secrets: SecretsPolicy): string {
  return clip(oneLine(redact(written, secrets)).replace(/ +/g, " ").trim(), NOTE_CHARACTERS);
}
