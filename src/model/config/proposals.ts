import { z } from "zod";
import { optional } from "./values.js";

export const proposalsSchema = optional(z.strictObject({})).describe("Proposals.");
