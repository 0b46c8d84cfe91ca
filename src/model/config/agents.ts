import { z } from "zod";
import { optional } from "./values.js";

export const agentsSchema = optional(z.strictObject({})).describe("Agents.");
