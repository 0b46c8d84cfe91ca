import { z } from "zod";
import { optional } from "./values.js";

export const recordsSchema = optional(z.strictObject({})).describe("Records.");
