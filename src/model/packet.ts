import { z } from "zod";
import { gapSchema } from "./field.js";

export const PACKET_LABEL = "debug-packet";
export const MAX_HYPOTHESES = 3;

export const PACKET_KEYS = [
  "project",
  "symptom",
  "context",
  "minimal_repro",
  "hypotheses",
  "experiments",
  "decision",
  "resolution",
  "regression_guard",
  "time_spent",
  "next_pointer",
] as const;
export type PacketKey = (typeof PACKET_KEYS)[number];

export const packetSchema = z.object({
  number: z.number(),
  url: z.string(),
  open: z.boolean(),
  /** The Markdown of each field that has a usable answer. */
  fields: z.partialRecord(z.enum(PACKET_KEYS), z.string()),
  gaps: z.array(gapSchema),
});
export type Packet = z.infer<typeof packetSchema>;
