import type { PacketDraft } from "../../../markdown/packet/body.js";
import { activeEndpoints } from "../../../model/config/lookup.js";
import type { Findings } from "../../../model/op-run.js";
import { describeFailure } from "../../packets/draft.js";
import { ensurePacket } from "../../packets/open.js";
import type { Scope } from "../../scope.js";
import { openWeeklyNow } from "../../weekly/open-now.js";
import { endpointsInQuestion, failingFor, subjectOf } from "../suspects.js";
import { type Job, opened } from "./job.js";
import { proposeRunbooks, proposeScaffolding } from "./proposals.js";

/** Each is safe to repeat, since a job that fails is run again. */
const BY_APP: Record<string, (scope: Scope, job: Job) => Promise<Findings>> = {
  RepoInitUpgrade: proposeScaffolding,
  MachineRunbookSpec: proposeRunbooks,
  DebugPacketCreate: createPacket,
  WeeklyReview: reviewWeek,
};

export function carryOutByApp(scope: Scope, job: Job): Promise<Findings> {
  const carryOut = BY_APP[job.run.op_id];
  if (carryOut === undefined) {
    throw new TypeError(`The App does not carry out ${job.run.op_id}.`);
  }
  return carryOut(scope, job);
}

async function createPacket(scope: Scope, job: Job): Promise<Findings> {
  const { run, config, branch } = job;
  const targets = endpointsInQuestion(config ? activeEndpoints(config) : [], run);
  const failure = await failingFor(scope, run.thread, targets);
  const draft: PacketDraft = {
    project_id: run.project_id,
    context: [],
    repro: null,
    ...(failure && (await describeFailure(scope, { ...failure, base: branch.commit }))),
    symptom: String(run.inputs.symptom ?? "") || null,
    origin: run.thread && { number: run.thread.number },
    typed: {},
    drafted_by_app: false,
  };
  const subject = subjectOf(run.thread);
  const { number, updated } = await ensurePacket(scope, subject, draft, run.op_run_id);
  const detail = `${updated ? "Updated" : "Opened"} debug packet #${number}.`;
  return opened(scope, job, { name: "Debug packet", path: `issues/${number}`, number, detail });
}

async function reviewWeek(scope: Scope, job: Job): Promise<Findings> {
  const number = await openWeeklyNow(scope);
  const detail = `This week's governance issue is #${number}.`;
  return opened(scope, job, { name: "Governance issue", path: `issues/${number}`, number, detail });
}
