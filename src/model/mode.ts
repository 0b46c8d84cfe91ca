import { choice } from "./choice.js";

export const MODES = [
  "PIPELINE",
  "TOOLSMITH",
  "SERVICE",
  "CONTRACT",
  "GOVERNANCE",
  "CONTACT",
] as const;

export const modeSchema = choice(MODES);
export type Mode = (typeof MODES)[number];
