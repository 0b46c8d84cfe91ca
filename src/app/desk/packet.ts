import { readFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { parseFields } from "../../markdown/fields.js";
import {
  type PacketDraft,
  packetBody,
  packetTitle,
  type Repro,
} from "../../markdown/packet/body.js";
import { activeEndpoints, type ProjectEndpoint } from "../../model/config/lookup.js";
import type { Config } from "../../model/config/schema.js";
import type { Gap } from "../../model/field.js";
import type { EndpointStanding } from "../../model/frontier.js";
import { manifestSchema } from "../../model/manifest.js";
import { PACKET_LABEL } from "../../model/packet.js";
import { redact } from "../../model/secrets.js";
import { PACKET_CONTRACT } from "../../rules/packet/contract.js";
import { logExcerpt } from "../../rules/status/excerpt.js";
import { chooseEndpoints } from "../../runner/local-plan.js";
import { localFrontier } from "../frontier/local.js";
import { reproOf } from "../packets/repro.js";

export interface PacketRequest extends Pick<PacketDraft, "symptom" | "typed"> {
  /** By default the first that fails. */
  endpoint_id: string | null;
  now: string;
}

/** An issue to open, and the questions that it leaves. */
export interface DeskPacket {
  title: string;
  body: string;
  labels: string[];
  gaps: Gap[];
}

/** A debug packet from the checkout's latest failing run. Nothing is written anywhere. */
export async function draftPacket(
  root: string,
  config: Config,
  request: PacketRequest,
): Promise<DeskPacket> {
  const draft: PacketDraft = {
    symptom: request.symptom,
    typed: request.typed,
    origin: null,
    context: [],
    drafted_by_app: false,
    intro: "Drafted in a checkout, from its local runs.",
    ...(await latestFailure(root, config, request)),
  };
  const body = redact(packetBody(draft), config.secrets);
  const title = redact(packetTitle(draft), config.secrets);
  return { title, body, labels: [PACKET_LABEL], gaps: parseFields(body, PACKET_CONTRACT).gaps };
}

async function latestFailure(
  root: string,
  config: Config,
  { endpoint_id, now }: PacketRequest,
): Promise<Pick<PacketDraft, "project_id" | "repro">> {
  const suspects =
    endpoint_id === null ? activeEndpoints(config) : chooseEndpoints(config, [endpoint_id]);
  const standings = (await localFrontier(root, config, now)).projects.flatMap(
    ({ endpoints }) => endpoints,
  );
  for (const target of suspects) {
    const standing = standings.find((each) => each.endpoint_id === target.endpoint.endpoint_id);
    const manifestPath = standing?.evidence?.manifest_path;
    if (standing?.status === "FAIL" && manifestPath) {
      return {
        project_id: target.project_id,
        repro: await reproFrom(manifestPath, target, standing),
      };
    }
  }
  return { project_id: null, repro: null };
}

async function reproFrom(
  manifestPath: string,
  target: ProjectEndpoint,
  { endpoint_id, reasons }: EndpointStanding,
): Promise<Repro> {
  const { subject, predicate } = manifestSchema.parse(
    JSON.parse(await readFile(manifestPath, "utf8")),
  );
  const seen = predicate.observations.find((each) => each.endpoint_id === endpoint_id);
  const log =
    seen && (await readFile(join(dirname(manifestPath), seen.log.path), "utf8").catch(() => ""));
  return reproOf(target, {
    endpoint_id,
    commit: subject[0].digest.gitCommit,
    result: { command: seen?.command ?? null, reasons },
    log_excerpt: logExcerpt(log ?? ""),
    run_url: null,
  });
}
