import { z } from "zod";
import type { OperatorDefinition } from "./config/operator.js";

export const BUILT_IN_IDS = [
  "RunSmoke",
  "RunLiveBounded",
  "ContentValidationGate",
  "FreshnessCheck",
  "MinimalReproExtraction",
  "RepoInitUpgrade",
  "MachineRunbookSpec",
  "DebugPacketCreate",
  "WeeklyReview",
  "ADRLite",
  "RegressionGuardrailAdd",
  "StakeholderUpdateSend",
] as const;
export type BuiltInId = (typeof BUILT_IN_IDS)[number];

/** A built-in operator's steps and checks are words, since code or a person carries them out. */
export interface Operator extends OperatorDefinition {
  built_in: boolean;
  carried_out_by: "action" | "app" | "agent" | "person";
}

export const inputValuesSchema = z.record(
  z.string(),
  z.union([z.string(), z.number(), z.boolean()]),
);
export type InputValues = z.infer<typeof inputValuesSchema>;

/** The environment variable through which an input reaches the steps. */
export function inputVariable(name: string): string {
  return `INPUT_${name.toUpperCase().replaceAll("-", "_")}`;
}
