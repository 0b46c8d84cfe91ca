import { findLinkedBoard, type Glance, glanceAt } from "../../github/board/read.js";
import { createBoard } from "../../github/board/write.js";
import type { RepositoryApi } from "../../github/client.js";
import type { BoardProblem } from "../../model/board.js";
import { boardMemory, updateBoardMemory } from "../../store/board/boards.js";
import type { Scope } from "../scope.js";

/** The way to a board: the App's own client, or that of the optional token. */
export interface Door {
  api: RepositoryApi;
  isApp: boolean;
}

type Found = Glance | BoardProblem;

export async function adoptedBoard({ api, isApp }: Door, number: number): Promise<Found> {
  const { owner, glance } = await glanceAt(api, number);
  return glance ?? (isApp && owner.personal ? { kind: "personal" } : { kind: "missing", number });
}

/** The repository's own board, which is made only when it is neither remembered nor linked. */
export async function ownBoard(scope: Scope, door: Door, title: string): Promise<Found> {
  const { db, repository } = scope;
  const { own } = await boardMemory(db, repository.id);
  const remembered = own && (await adoptedBoard(door, own.number));
  if (remembered && "kind" in remembered && remembered.kind === "personal") {
    return remembered;
  }
  // After a transfer, the number may be that of some board of the new owner's.
  if (remembered && "board" in remembered && remembered.board.id === own.id) {
    return remembered;
  }
  const { owner, number } = await findLinkedBoard(door.api, title);
  if (door.isApp && owner.personal) {
    return { kind: "personal" };
  }
  const found = await adoptedBoard(door, number ?? (await createBoard(door.api, owner.id, title)));
  if ("board" in found) {
    const { board } = found;
    await updateBoardMemory(db, repository.id, { own: { id: board.id, number: board.number } });
  }
  return found;
}
