import { z } from "zod";
import { labelActionSchema } from "../../model/field.js";
import { packetSchema } from "../../model/packet.js";
import { missingFields, needsInfoActions } from "../fields/check.js";

export const packetFactsSchema = z.object({ packet: packetSchema, labels: z.array(z.string()) });
export type PacketFacts = z.infer<typeof packetFactsSchema>;

export const packetDecisionSchema = z.object({
  verdict: z.enum(["ACCEPT", "DEGRADE"]),
  missing_fields: z.array(z.string()),
  actions: z.array(labelActionSchema),
});
export type PacketDecision = z.infer<typeof packetDecisionSchema>;

export function decidePacket({ packet, labels }: PacketFacts): PacketDecision {
  const incomplete = packet.gaps.length > 0;
  return {
    verdict: incomplete ? "DEGRADE" : "ACCEPT",
    missing_fields: missingFields(packet.gaps),
    actions: needsInfoActions(labels, packet.open && incomplete),
  };
}
