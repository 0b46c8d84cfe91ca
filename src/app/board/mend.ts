import { type Glance, glanceAt, wholeBoard } from "../../github/board/read.js";
import { writeChanges } from "../../github/board/write.js";
import type { RepositoryApi } from "../../github/client.js";
import type { Board, BoardChange, BoardProblem, WantedBoard } from "../../model/board.js";
import { HOUR_MS } from "../../model/config/duration.js";
import { digestOf } from "../../model/digest.js";
import { contentChanges, reportKey } from "../../rules/board/changes.js";
import { fieldClashes, obstacleTo, setUpChanges } from "../../rules/board/fields.js";
import { boardMemory, updateBoardMemory } from "../../store/board/boards.js";
import type { BoardMemory } from "../../store/board/tables.js";
import type { Scope } from "../scope.js";
import { type Allowance, Deferred } from "./allowance.js";

/** How long a board that looks the same at a glance is taken to be the same throughout. */
const TRUSTED_MS = HOUR_MS;

export interface Job {
  scope: Scope;
  /** Null for the repository's own board. */
  number: number | null;
  wanted: WantedBoard;
  allowance: Allowance;
}

export interface Outcome {
  /** Null when no board was reached. */
  url: string | null;
  problems: BoardProblem[];
  settled: BoardMemory["settled"];
  /** False when there is more to do without anything having to change first. */
  finished: boolean;
}

interface Pass {
  board: Board;
  changes: number;
  refusals: string[];
}

async function readAgain(api: RepositoryApi, { board }: Glance): Promise<Glance> {
  const { glance } = await glanceAt(api, board.number);
  if (glance === null) {
    throw new Error("The board went away while it was being written to.");
  }
  return glance;
}

/** Sets the board up, and then writes what differs on it. */
async function mendOnce(job: Job, api: RepositoryApi, glance: Glance): Promise<Pass> {
  const { scope, wanted, allowance } = job;
  async function write(changes: BoardChange[]): Promise<string[]> {
    return changes.length === 0
      ? []
      : allowance.spend((mayAsk) => writeChanges(api, glance.board.id, changes, mayAsk));
  }

  const setUp = setUpChanges(glance.board);
  const refusals = await write(setUp);
  const board = await wholeBoard(api, setUp.length > 0 ? await readAgain(api, glance) : glance);
  allowance.noteItemsRead(board.items.length);
  const contents = contentChanges(board, wanted, await boardMemory(scope.db, scope.repository.id));
  refusals.push(...(await write(contents)));
  return { board, changes: setUp.length + contents.length, refusals };
}

/** Null when the job ran out of its allowance first. */
async function mendWhole(job: Job, api: RepositoryApi, glance: Glance): Promise<Pass | null> {
  try {
    const pass = await mendOnce(job, api, glance);
    // Someone may have replaced a field, an option or an item since it was read.
    return pass.refusals.length > 0 ? await mendOnce(job, api, await readAgain(api, glance)) : pass;
  } catch (error) {
    if (error instanceof Deferred) {
      return null;
    }
    throw error;
  }
}

/** Makes a board agree with what is wanted. Null when neither has changed since that was last so. */
export async function mendBoard(
  job: Job,
  api: RepositoryApi,
  glance: Glance,
): Promise<Outcome | null> {
  const { scope, wanted } = job;
  const { db, repository } = scope;
  const { url } = glance.board;
  const obstacle = obstacleTo(glance.board, repository);
  if (obstacle) {
    return { url, problems: [obstacle], settled: null, finished: true };
  }
  const digest = digestOf({ wanted, glance });
  const { settled, reported } = await boardMemory(db, repository.id);
  if (settled?.digest === digest && Date.parse(scope.now()) - Date.parse(settled.at) < TRUSTED_MS) {
    return null;
  }

  const pass = await mendWhole(job, api, glance);
  if (pass === null) {
    return { url, problems: fieldClashes(glance.board), settled: null, finished: false };
  }
  const [refusal] = pass.refusals;
  await updateBoardMemory(db, repository.id, {
    units: wanted.units.map(({ node_id }) => node_id),
    reported: refusal === undefined ? reportKey(pass.board, wanted) : reported,
  });
  const refused: BoardProblem[] =
    refusal === undefined ? [] : [{ kind: "refused", message: refusal }];
  const isSettled = pass.changes === pass.refusals.length;
  return {
    url,
    problems: [...fieldClashes(pass.board), ...refused],
    settled: isSettled ? { digest, at: scope.now() } : null,
    finished: true,
  };
}
