/** What the pinned issue says of the board. With both, the board is there but not whole. */
export interface BoardNotice {
  url: string | null;
  /** Plain text: the cause and the fix. */
  problem: string | null;
}

/** What one sync leaves for the next. */
export interface BoardMemory {
  /** The board that `board: true` stands for, whatever people have renamed it to. */
  own: { id: string; number: number } | null;
  /** The node ids of the issues that have been given values as units. */
  units: string[];
  /** The key of the newest status update that was posted. */
  reported: string | null;
  /** How things stood when a sync last found nothing more that it could do. */
  settled: { digest: string; at: string } | null;
}

export interface BoardTables {
  boards: BoardNotice & { repository_id: number; memory: BoardMemory };
  /** With no `holder`, the installation is resting. */
  board_turns: { installation_id: number; holder: number | null; until: string };
}
