import { clip, oneLine } from "../../markdown/text.js";
import { NOTE_STATES, type Note } from "../../model/notes/note.js";
import { redact } from "../../model/secrets.js";
import { lockUntilCommit } from "../../store/locks.js";
import { findNotes, notesFromPackets, updateNote } from "../../store/notes/notes.js";
import { keepRevert } from "../../store/notes/reverts.js";
import type { Db } from "../../store/tables.js";
import { inTransaction } from "../../store/transaction.js";
import { type Recorder, record } from "../ledger.js";
import { secretsInForce } from "../policy/secrets.js";

export const REASON_CHARACTERS = 500;
const WITHHELD = "(withheld)";

/** One change of a repository's notes at a time, so that no note joins one that is being retired. */
export function changingNotes<T>(
  db: Db,
  repositoryId: number,
  work: (tx: Db) => Promise<T>,
): Promise<T> {
  return inTransaction(db, async (tx) => {
    await lockUntilCommit(tx, `notes:${repositoryId}`);
    return work(tx);
  });
}

/** Retires a note and those that joined it. Gives the note as it then stands, or null if there is none. */
export function retireNote(
  recorder: Recorder,
  { id, actor, reason }: { id: number; actor: string; reason?: string },
): Promise<Note | null> {
  const repositoryId = recorder.repository.id;
  return changingNotes(recorder.db, repositoryId, async (tx) => {
    const secrets = await secretsInForce(tx, repositoryId);
    const given = clip(oneLine(redact(reason ?? "", secrets)).trim(), REASON_CHARACTERS);
    const why = `Retired by ${actor}${given === "" ? "." : `: ${given}`}`;
    for (const note of [
      ...(await findNotes(tx, repositoryId, { id, states: ["accepted", "joined", "candidate"] })),
      ...(await findNotes(tx, repositoryId, { joined_to: id, states: ["joined"] })),
    ]) {
      await retire(recorder, tx, note, { reason: why, actor });
    }
    const [note = null] = await findNotes(tx, repositoryId, { id, states: NOTE_STATES });
    return note;
  });
}

/** Retires what came with a pull request. A note that joined one of those is decided anew. */
export function retireReverted(
  recorder: Recorder,
  { pull, reverted_by }: { pull: number; reverted_by: string },
): Promise<void> {
  const repository_id = recorder.repository.id;
  return changingNotes(recorder.db, repository_id, async (tx) => {
    await keepRevert(tx, { repository_id, pull, reverted_by });
    const notes = await findNotes(tx, repository_id, { pull, states: ["accepted", "joined"] });
    for (const note of notes) {
      await retire(recorder, tx, note, { reason: `#${pull} was reverted by ${reverted_by}.` });
    }
    await freeJoined(tx, repository_id, notes);
  });
}

/** Takes the words out of the notes of a debug packet that has turned out to be about a person. */
export function withholdPacketNotes(recorder: Recorder, packet: number): Promise<void> {
  const repository_id = recorder.repository.id;
  return changingNotes(recorder.db, repository_id, async (tx) => {
    const notes = await notesFromPackets(tx, repository_id, [packet]);
    const reason = `#${packet} is a record about a person.`;
    for (const note of notes) {
      await updateNote(tx, note.id, { text: WITHHELD });
      await retire(recorder, tx, { ...note, text: WITHHELD }, { reason });
    }
    await freeJoined(tx, repository_id, notes);
  });
}

/** Makes candidates again of the notes that had joined these. */
async function freeJoined(tx: Db, repository_id: number, retired: readonly Note[]): Promise<void> {
  for (const { id: joined_to } of retired) {
    for (const { id } of await findNotes(tx, repository_id, { joined_to, states: ["joined"] })) {
      await updateNote(tx, id, { state: "candidate", joined_to: null });
    }
  }
}

async function retire(
  recorder: Recorder,
  tx: Db,
  { id, text, pull }: Note,
  { reason, ...who }: { reason: string; actor?: string },
): Promise<void> {
  await updateNote(tx, id, { state: "retired", reason, changed_at: recorder.now() });
  const input = { id, text, pull, reason };
  await record(recorder, tx, { kind: "note_retired", subject: `note:${id}`, input, ...who });
}
