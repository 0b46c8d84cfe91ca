import { driftReply, noRunbookReply, unknownIdReply } from "../../markdown/attest.js";
import { typedPacketFields } from "../../markdown/packet/read.js";
import type { Endpoint } from "../../model/config/endpoint.js";
import { activeEndpoints } from "../../model/config/lookup.js";
import type { Config } from "../../model/config/schema.js";
import { digestOf } from "../../model/digest.js";
import { redact } from "../../model/secrets.js";
import { subjectIn } from "../../model/subject.js";
import { namedEndpoint, namedId, runbookFiles } from "../../rules/attest/endpoint.js";
import { clearDrift, type Drift, keepDrift, openDrifts } from "../../store/attestations/drift.js";
import { packetsNumbered } from "../../store/gate/packets.js";
import { enqueue } from "../../store/queue/enqueue.js";
import type { Call, Outcome } from "../commands/handler.js";
import { ensurePacket } from "../packets/open.js";
import { pinnedFilesAt } from "../runs/keys.js";
import type { Scope } from "../scope.js";

export interface Reporting {
  number: number;
  config: Config | null;
  default_branch: { commit: string } | null;
}

/** `/drift ENDPOINT`: its runbook misleads, so it is FAIL on the frontier until the runbook changes. */
export async function driftCommand(
  scope: Scope,
  { number, config, default_branch }: Reporting,
  { command, post }: Call,
): Promise<Outcome> {
  const endpoints = config === null ? [] : activeEndpoints(config);
  const target = namedEndpoint(command.argument, endpoints);
  if (target === undefined || config === null || default_branch === null) {
    const ids = endpoints.map(({ endpoint }) => endpoint.endpoint_id);
    return { refusal: unknownIdReply("endpoint", namedId(command.argument), ids) };
  }
  const { endpoint_id, runbook_refs } = target.endpoint;
  if (runbook_refs.length === 0) {
    return { refusal: noRunbookReply(endpoint_id) };
  }

  const remark = redact(command.argument, config.secrets).replace(/^\S+\s*/, "");
  const packet = await ensurePacket(scope, `drift:${endpoint_id}`, {
    project_id: target.project_id,
    symptom:
      `The runbook of ${endpoint_id} misleads (${runbook_refs.join(", ")}). ${remark}`.trim(),
    origin: { number },
    context: [],
    repro: null,
    typed: typedPacketFields(redact(command.body, config.secrets)),
    drafted_by_app: false,
  });
  const drift: Drift = {
    repository_id: scope.repository.id,
    endpoint_id,
    runbook_digest: await runbookDigest(scope, default_branch.commit, target.endpoint),
    reported_by: post.author.login,
    reported_at: post.created_at,
    packet_number: packet.number,
  };
  return {
    reply: driftReply(endpoint_id, packet.number, runbookFiles(target.endpoint).length > 0),
    async effect(tx) {
      await keepDrift(tx, drift);
      await enqueue(tx, [subjectIn(scope.repository, "frontier", "")]);
    },
  };
}

export async function clearMendedDrifts(
  scope: Scope,
  branch: { commit: string },
  config: Config,
): Promise<void> {
  const endpoints = activeEndpoints(config);
  for (const drift of await openDrifts(scope.db, scope.repository.id)) {
    const target = endpoints.find(({ endpoint }) => endpoint.endpoint_id === drift.endpoint_id);
    if (target === undefined || (await isMended(scope, branch.commit, target.endpoint, drift))) {
      await clearDrift(scope.db, drift);
    }
  }
}

async function isMended(
  scope: Scope,
  commit: string,
  endpoint: Endpoint,
  drift: Drift,
): Promise<boolean> {
  if ((await runbookDigest(scope, commit, endpoint)) !== drift.runbook_digest) {
    return true;
  }
  // The App can't see a runbook that lives elsewhere change, so closing the packet says that it did.
  const [packet] = await packetsNumbered(scope.db, scope.repository.id, [drift.packet_number]);
  return runbookFiles(endpoint).length === 0 && packet?.open === false;
}

async function runbookDigest(scope: Scope, commit: string, endpoint: Endpoint): Promise<string> {
  const files = await pinnedFilesAt(scope, commit, runbookFiles(endpoint));
  return digestOf([endpoint.runbook_refs, files]);
}
