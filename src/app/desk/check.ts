import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Decision } from "../../model/gate/decision.js";
import type { Variant } from "../../model/gate/facts.js";
import { decideGate } from "../../rules/gate/decide.js";
import { atDesk } from "../../rules/gate/desk.js";
import type { RunListener } from "../../runner/project.js";
import { findBase, repositoryRoot } from "./base.js";
import { earlierEvidence } from "./evidence.js";
import { readDesk } from "./facts.js";
import { runDispatch } from "./run.js";

export interface CheckRequest {
  folder: string;
  base: string | null;
  unitFile: string | null;
  /** Called before each run, for whoever wants to follow it. */
  onRun?(variant: Variant): RunListener;
}

export interface CheckOutcome {
  decision: Decision;
  base: string;
  changedFiles: number;
  notices: string[];
}

/** The gate's verdict on a checkout: decide, run what the decision asks for, and decide again. */
export async function checkBranch(request: CheckRequest): Promise<CheckOutcome> {
  const root = await repositoryRoot(request.folder);
  const base = await findBase(root, request.base);
  const scratch = await mkdtemp(join(tmpdir(), "proofgate-check-"));
  try {
    const desk = await readDesk(root, base, request.unitFile, scratch);
    const { facts, policy } = desk;
    const evidence = await earlierEvidence(desk);
    for (const action of decideGate({ ...facts, evidence }, policy).actions) {
      if (action.type === "dispatch") {
        evidence.push(
          ...(await runDispatch(action, desk, scratch, request.onRun?.(action.variant))),
        );
      }
    }
    return {
      decision: atDesk(decideGate({ ...facts, evidence }, policy), request.unitFile),
      base: base.name,
      changedFiles: facts.diff.files.length,
      notices: desk.notices,
    };
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
}
