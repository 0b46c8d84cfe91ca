import type { Config } from "../../model/config/schema.js";
import type { Analysis } from "../../model/proposals/analysis.js";
import { subjectIn } from "../../model/subject.js";
import { enqueue } from "../../store/queue/enqueue.js";
import type { Scope } from "../scope.js";
import { runAnalysis } from "./analyse.js";
import { fileAccepted } from "./file.js";

/** Analyses everything now, files what is of tier 2, and has the weekly issue offer the rest. */
export async function executeAnalysis(scope: Scope, config: Config): Promise<Analysis> {
  const analysis = await runAnalysis(scope, config, "everything");
  await enqueue(scope.db, [subjectIn(scope.repository, "weekly", "")]);
  const filed = await fileAccepted(scope).catch(async (error: unknown) => {
    scope.log.warn({ err: error }, "A proposal is left for the queue to file");
    await enqueue(scope.db, [subjectIn(scope.repository, "proposals", "")]);
    return [];
  });
  const proposals = analysis.proposals.map(
    (proposal) => filed.find(({ id }) => id === proposal.id) ?? proposal,
  );
  return { ...analysis, proposals };
}
