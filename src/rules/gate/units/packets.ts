import type { GateFacts } from "../../../model/gate/facts.js";
import type { Reason } from "../../../model/gate/reasons.js";
import type { Packet } from "../../../model/packet.js";
import { highest } from "../order.js";
import { reason } from "../reasons.js";
import { listOf, quote } from "../words.js";

export interface PacketJudgement {
  reasons: Reason[];
  missing_fields: string[];
}

export function judgePackets({ packets, units }: GateFacts): PacketJudgement {
  const unfinished = new Set(
    packets
      .filter(
        ({ packet, closes, drafted_by_app }) => closes && !drafted_by_app && packet.gaps.length > 0,
      )
      .map(({ packet }) => packet),
  );
  const reasons = [...unfinished].map((packet) =>
    reason(
      "debug_packet_required",
      `#${packet.number}`,
      `This change closes the debug packet #${packet.number}, which is incomplete.`,
      completeStep(packet),
    ),
  );

  const contracts = units.filter(
    ({ unit: { mode } }) => mode.name === "CONTRACT" && mode.source === "label",
  );
  if (contracts.length > 0 && !packets.some(({ packet }) => packet.gaps.length === 0)) {
    const nearest = highest(packets, ({ packet }) => -packet.gaps.length)?.packet;
    if (nearest) {
      unfinished.add(nearest);
    }
    for (const { unit } of contracts) {
      const message = `Unit #${unit.number} is labelled \`mode:contract\`, so it needs a complete debug packet.`;
      const nextStep = nearest && completeStep(nearest);
      reasons.push(reason("debug_packet_required", `#${unit.number}`, message, nextStep));
    }
  }
  const gaps = [...unfinished].flatMap((packet) => packet.gaps);
  return { reasons, missing_fields: gaps.map(({ field }) => field) };
}

function completeStep({ number, gaps }: Packet): string {
  return `Edit #${number} to fill in ${listOf(gaps.map(({ field }) => quote(field)))}.`;
}
