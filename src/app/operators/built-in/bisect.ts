import {
  completeReferences,
  type References,
  referencedIssue,
} from "../../../github/read/linked-issues.js";
import { editIssue } from "../../../github/write/issues.js";
import { updatePacketBody } from "../../../markdown/packet/body.js";
import { checkKind } from "../../../model/config/lookup.js";
import { sha256 } from "../../../model/digest.js";
import { hasLabel } from "../../../model/issue.js";
import type { Findings, OpRun } from "../../../model/op-run.js";
import { PACKET_LABEL } from "../../../model/packet.js";
import type { OperatorRequest } from "../../../rules/operators/request.js";
import { listed, type Refusal } from "../../../rules/operators/words.js";
import { packetsFrom, updatePacket } from "../../../store/gate/packets.js";
import { historyOf } from "../../packets/draft.js";
import { isUntouchedDraft } from "../../packets/open.js";
import { DEFAULT_BRANCH } from "../../runs/plan.js";
import type { Scope } from "../../scope.js";
import { type Launch, launchProcedure } from "../launch.js";
import type { Place } from "../place.js";
import { endpointsInQuestion, failingFor, subjectOf, suspectSubjects } from "../suspects.js";

/** GitHub ends a hosted job after six hours. */
const MAX_TIMEBOX_MINUTES = 360;

export async function launchBisect(
  scope: Scope,
  place: Place,
  request: OperatorRequest,
): Promise<Launch | Refusal> {
  const { operator, endpoint_id, inputs } = request;
  const timebox_minutes = Number(inputs.timebox_minutes ?? operator.timebox_minutes);
  if (timebox_minutes <= 0 || timebox_minutes > MAX_TIMEBOX_MINUTES) {
    return { refusal: `\`timebox_minutes\` must be over 0, and at most ${MAX_TIMEBOX_MINUTES}.` };
  }
  // Old code never gets keys, and an address answers the same at every commit.
  const targets = endpointsInQuestion(place.endpoints, { ...place, endpoint_id }).filter(
    ({ endpoint }) => checkKind(endpoint) === "command" && !endpoint.needs_keys,
  );
  const failing = await failingFor(scope, place.thread, targets);
  const target = failing?.target ?? (targets.length === 1 ? targets[0] : undefined);
  if (target === undefined) {
    const ids = targets.map(({ endpoint }) => endpoint.endpoint_id);
    return {
      refusal:
        ids.length === 0
          ? "Only an endpoint that is a command and needs no keys can be bisected."
          : `No endpoint is known to fail here. Name the one to bisect: ${listed(ids)}.`,
    };
  }
  const commit = failing && failing.subject !== place.subject ? failing.commit : place.commit;
  const onDefault = await historyOf(scope, { target, subject: DEFAULT_BRANCH, base: null });
  const lastPass = [...(failing?.history ?? []), ...onDefault].find(
    ({ result }) => result?.status === "PASS",
  );
  const good = inputs.good === undefined ? (lastPass?.commit ?? null) : String(inputs.good);
  const launch = launchProcedure(scope, place, request, {
    project_id: target.project_id,
    commit,
    // The same judge at every commit.
    pin_commit: place.pin_commit ?? place.branch.commit,
    endpoints: [target],
    procedure: { kind: "bisect", timebox_minutes, good },
  });
  return "refusal" in launch ? launch : { ...launch, endpoint_id: target.endpoint.endpoint_id };
}

/** Adds what a bisect found to the open debug packets about that failure. Safe to repeat. */
export async function tellPackets(scope: Scope, run: OpRun, found: Findings): Promise<void> {
  if (found.outputs.length === 0) {
    return;
  }
  const subjects = [subjectOf(run.thread), ...(await suspectSubjects(scope, run.thread))];
  const packets = (await packetsFrom(scope.db, scope.repository.id, subjects)).filter(
    ({ open, endpoint_id }) => open && (endpoint_id ?? run.endpoint_id) === run.endpoint_id,
  );
  const own = run.thread?.kind === "issue" ? [run.thread.number] : [];
  const references: References = new Map();
  await completeReferences(scope.api, references, [
    ...own,
    ...packets.flatMap((p) => p.number ?? []),
  ]);

  const lines = found.outputs.map(({ name, value }) => `- ${name}: ${value}`);
  const minimal_repro = [`A bisect of \`${run.endpoint_id}\` found:`, ...lines].join("\n");
  const nothingElse = { project_id: null, symptom: null, origin: null, context: [], repro: null };
  const draft = { ...nothingElse, typed: { minimal_repro }, drafted_by_app: true };
  for (const number of references.keys()) {
    const issue = referencedIssue(references, number);
    if (issue?.state !== "open" || !hasLabel(issue.labels, PACKET_LABEL)) {
      continue;
    }
    const body = updatePacketBody(issue.body, draft).trimEnd();
    if (body !== issue.body) {
      await editIssue(scope.api, issue.number, { body });
    }
    const packet = packets.find((each) => each.number === number);
    if (packet && isUntouchedDraft(packet, issue)) {
      await updatePacket(scope.db, packet.token, { body_digest: sha256(body) });
    }
  }
}
