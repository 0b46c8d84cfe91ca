import { setTimeout as sleep } from "node:timers/promises";
import { denialIn } from "../../github/board/write.js";
import { RateLimited } from "../../github/errors.js";
import { explainProblem } from "../../markdown/board/problems.js";
import type { BoardProblem, WantedBoard } from "../../model/board.js";
import { subjectIn } from "../../model/subject.js";
import { timeAfter } from "../../model/time.js";
import { boardNotice, keepBoardNotice, updateBoardMemory } from "../../store/board/boards.js";
import { restingUntil } from "../../store/board/turns.js";
import { enqueue } from "../../store/queue/enqueue.js";
import { wakeAt } from "../../store/queue/timers.js";
import { inTransaction } from "../../store/transaction.js";
import type { Scope } from "../scope.js";
import { Allowance } from "./allowance.js";
import { adoptedBoard, type Door, ownBoard } from "./find.js";
import { type Job, mendBoard, type Outcome } from "./mend.js";

const ATTEMPTS = 3;
const PAUSE_MS = 1000;
const COME_BACK_MS = 60_000;

function unreached(problem: BoardProblem): Outcome {
  return { url: null, problems: [problem], settled: null, finished: true };
}

async function syncThrough(job: Job, door: Door): Promise<Outcome | null> {
  try {
    const found =
      job.number === null
        ? await ownBoard(job.scope, door, job.wanted.title)
        : await adoptedBoard(door, job.number);
    return "board" in found ? await mendBoard(job, door.api, found) : unreached(found);
  } catch (error) {
    const message = denialIn(error);
    if (message === null) {
      throw error;
    }
    return unreached(door.isApp ? { kind: "forbidden" } : { kind: "token_refused", message });
  }
}

/** The optional token is used only where the App's own has failed. */
async function syncOnce(job: Job): Promise<Outcome | null> {
  const { api, github } = job.scope;
  const outcome = await syncThrough(job, { api, isApp: true });
  return outcome?.url === null && github.boardClient
    ? syncThrough(job, { api: { ...api, octokit: github.boardClient }, isApp: false })
    : outcome;
}

/** Each attempt reads before it writes, so a write whose reply was lost is not made twice. */
async function syncPatiently(job: Job): Promise<Outcome | null | "limited"> {
  const { scope, allowance } = job;
  for (let attempt = 1; ; attempt += 1) {
    try {
      return await syncOnce(job);
    } catch (error) {
      if (error instanceof RateLimited && (error.waitMs > PAUSE_MS || attempt === ATTEMPTS)) {
        await allowance.restFor(error.waitMs);
        return "limited";
      }
      if (attempt === ATTEMPTS) {
        scope.log.warn(
          { err: error, repository: scope.repository.id },
          "A board could not be synced",
        );
        const { url } = await boardNotice(scope.db, scope.repository.id);
        return { url, problems: [{ kind: "failing" }], settled: null, finished: false };
      }
      await sleep(PAUSE_MS);
    }
  }
}

/** Keeps what the pinned issue is to say of the board, and has it rewritten if that is new. */
export async function noteOutcome({ db, repository }: Scope, outcome: Outcome): Promise<void> {
  const { url, settled } = outcome;
  const problem = outcome.problems.map(explainProblem).join(" ") || null;
  const before = await boardNotice(db, repository.id);
  await inTransaction(db, async (tx) => {
    await updateBoardMemory(tx, repository.id, { settled });
    if (before.url !== url || before.problem !== problem) {
      await keepBoardNotice(tx, repository.id, { url, problem });
      await enqueue(tx, [subjectIn(repository, "frontier", "")]);
    }
  });
}

/**
 * Makes the board of this number, or with null the repository's own, agree with `wanted`. Nothing
 * that GitHub answers is thrown: it would park the job or, as a rate limit, pause the checks too.
 */
export async function syncBoard(
  scope: Scope,
  number: number | null,
  wanted: WantedBoard,
): Promise<void> {
  const { db, repository } = scope;
  const subject = subjectIn(repository, "board", "");
  const resting = await restingUntil(db, repository, scope.now());
  if (resting !== null) {
    return wakeAt(db, subject, resting);
  }
  const allowance = new Allowance(scope);
  const outcome = await syncPatiently({ scope, number, wanted, allowance });
  const restUntil = await allowance.close();
  if (outcome !== null && outcome !== "limited") {
    await noteOutcome(scope, outcome);
  }
  if (outcome === "limited" || outcome?.finished === false) {
    await wakeAt(db, subject, restUntil ?? timeAfter(scope.now(), COME_BACK_MS));
  }
}
