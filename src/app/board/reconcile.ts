import { wantedBoard } from "../../markdown/board/wanted.js";
import { boardNotice } from "../../store/board/boards.js";
import { lastValidConfig } from "../../store/gate/repositories.js";
import { readFrontier } from "../frontier/read.js";
import type { Scope } from "../scope.js";
import { noteOutcome, syncBoard } from "./sync.js";

/** The board is only ever written to: nothing that the App decides is read from it. */
export async function reconcileBoard(scope: Scope): Promise<void> {
  const { db, repository } = scope;
  const board = (await lastValidConfig(db, repository.id))?.board ?? false;
  if (board === false) {
    return letGo(scope);
  }
  const frontier = await readFrontier(db, repository, scope.now());
  if (frontier !== null) {
    const number = board === true ? null : board.number;
    await syncBoard(scope, number, wantedBoard(frontier, repository, { shared: number !== null }));
  }
}

/** The board stays as it is, and the pinned issue stops speaking of it. */
async function letGo(scope: Scope): Promise<void> {
  const { url, problem } = await boardNotice(scope.db, scope.repository.id);
  if (url !== null || problem !== null) {
    await noteOutcome(scope, { url: null, problems: [], settled: null, finished: true });
  }
}
