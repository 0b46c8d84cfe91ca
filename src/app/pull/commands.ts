import { THROUGH_AN_APP } from "../../rules/commands/admit.js";
import { driftCommand } from "../attest/drift.js";
import { evidenceCommand } from "../attest/evidence.js";
import { brakeHandlers } from "../brakes/commands.js";
import type { Call, Handlers, Outcome } from "../commands/handler.js";
import { proofgateCommand } from "../commands/proofgate.js";
import { debugPacketCommand } from "../packets/command.js";
import type { Failure } from "../packets/draft.js";
import type { Scope } from "../scope.js";
import { approveCommand } from "./approve.js";
import { bindToMoment, RACED } from "./binding.js";
import type { PullContext } from "./context.js";
import { runCommand } from "./run.js";

export function pullHandlers(scope: Scope, context: PullContext): Handlers {
  const { pull, candidate, linked } = context;
  const { number } = pull;
  const { in_force, default_branch } = candidate.target;
  const project_id = linked.units[0]?.unit.project_id ?? null;
  const origin = { subject: candidate.subject, number, project_id };
  const unitNumbers = linked.units.map(({ unit }) => unit.number);
  return {
    approve: (call) => approveCommand(scope, context, call),
    reject: (call) => reject(scope, context, call),
    hold: () => ({}),
    override: (call) => override(scope, context, call),
    run: (call) =>
      pull.from_fork && call.post.via_app
        ? { refusal: THROUGH_AN_APP }
        : runCommand(scope, context, call),
    "debug-packet": (call) => debugPacketCommand(scope, call, origin, suspectsOf(context)),
    evidence: (call) => attest(scope, context, call),
    drift: (call) => driftCommand(scope, { number, config: in_force.config, default_branch }, call),
    proofgate: (call) => proofgateCommand(scope, call),
    ...brakeHandlers(scope, unitNumbers),
  };
}

export function suspectsOf({ candidate, requirements }: PullContext): Failure[] {
  const base = candidate.diff.merge_base;
  return requirements.map(({ target }) => ({ target, subject: candidate.subject, base }));
}

/** When in doubt, a rejection is of the present change. */
async function reject(scope: Scope, context: PullContext, call: Call): Promise<Outcome> {
  const { pull, candidate } = context;
  const { plans_digest } = context.linked;
  const { head, merge_base } = (await bindToMoment(scope, context, call)) ?? {
    head: pull.head,
    merge_base: candidate.diff.merge_base,
  };
  return { binding: { head, merge_base, base_ref: candidate.target.name, plans_digest } };
}

async function attest(scope: Scope, context: PullContext, call: Call): Promise<Outcome> {
  const { pull, candidate, linked, requirements } = context;
  const { endpoints, secrets } = candidate.target.policy;
  if ((await bindToMoment(scope, context, call))?.head !== pull.head) {
    return { refusal: RACED };
  }
  const place = {
    number: pull.number,
    unit: linked.units[0]?.unit ?? null,
    endpoints: [...requirements.map(({ target }) => target), ...endpoints],
    secrets,
    commit: pull.head,
    on_pull: true,
  };
  return evidenceCommand(scope, place, call);
}

async function override(scope: Scope, context: PullContext, call: Call): Promise<Outcome> {
  if (call.command.argument === "") {
    return { refusal: "It needs a reason, which goes on the record: `/override REASON`." };
  }
  const binding = await bindToMoment(scope, context, call);
  const isPresent = binding?.head === context.pull.head && binding.base_ref !== null;
  return isPresent ? { binding } : { refusal: RACED };
}
