import { z } from "zod";
import { frontierSchema, frontierUnitSchema } from "../../model/frontier.js";
import { decisionSchema } from "../../model/gate/decision.js";
import { WORST_FIRST } from "../../model/status.js";
import type { Db } from "../../store/tables.js";
import { judgedPulls } from "../../store/views/work.js";
import { type Named, openFrontier } from "./frontier.js";
import { historySchema, readHistory } from "./history.js";

const MOST_PULLS = 50;
const MOST_MOVES = 5;

const { projects, moves, resting, notices, wip } = frontierSchema.shape;
const inRepository = { repository: z.string() };
const projectSchema = projects.element.extend({ ...inRepository, history: historySchema });
const moveSchema = moves.element.extend(inRepository);
const pullSchema = decisionSchema
  .pick({ verdict: true, reasons: true })
  .extend({ ...inRepository, number: z.number(), title: z.string(), sequence: z.number() });

export const portfolioViewSchema = z.object({
  timestamp: z.string(),
  /** Worst first. */
  projects: z.array(projectSchema),
  /** The best five. */
  moves: z.array(moveSchema),
  /** The newest 50 that are open in each repository. `sequence` is of the present decision. */
  pulls: z.array(pullSchema),
  repositories: z.array(
    z.object({
      full_name: z.string(),
      /** Null when it has no valid configuration with a project. */
      frontier: z
        .object({
          url: z.string().nullable(),
          notices,
          resting,
          wip,
          units: z.array(frontierUnitSchema),
        })
        .nullable(),
    }),
  ),
});
export type PortfolioView = z.infer<typeof portfolioViewSchema>;

const MOVE_ORDER = moves.element.shape.kind.options;

/** The projects of these repositories, side by side. */
export async function portfolioView(
  db: Db,
  repositories: readonly Named[],
  now: string,
): Promise<PortfolioView> {
  const view: PortfolioView = {
    timestamp: now,
    projects: [],
    moves: [],
    pulls: [],
    repositories: [],
  };
  for (const repository of repositories) {
    await addRepository(view, db, repository);
  }
  view.projects.sort(
    (a, b) => WORST_FIRST.indexOf(a.derived_status) - WORST_FIRST.indexOf(b.derived_status),
  );
  // One repository's moves are ranked already, by more than their kind.
  if (repositories.length > 1) {
    view.moves.sort((a, b) => MOVE_ORDER.indexOf(a.kind) - MOVE_ORDER.indexOf(b.kind));
  }
  return { ...view, moves: view.moves.slice(0, MOST_MOVES) };
}

async function addRepository(view: PortfolioView, db: Db, named: Named): Promise<void> {
  const { id, full_name: repository } = named;
  const [frontier, history, pulls] = await Promise.all([
    openFrontier(db, named, view.timestamp),
    readHistory(db, id, null, view.timestamp),
    judgedPulls(db, id, MOST_PULLS),
  ]);
  view.pulls.push(...pulls.map((pull) => ({ ...pull, repository })));
  if (frontier === null) {
    view.repositories.push({ full_name: repository, frontier: null });
    return;
  }
  const { url, notices, resting, wip, units } = frontier;
  view.repositories.push({
    full_name: repository,
    frontier: { url, notices, resting, wip, units },
  });
  view.moves.push(...frontier.moves.slice(0, MOST_MOVES).map((move) => ({ ...move, repository })));
  for (const project of frontier.projects) {
    const days = history.daysOf(project.project_id, null, project.derived_status);
    view.projects.push({ ...project, repository, history: days });
  }
}
