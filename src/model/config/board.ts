import { z } from "zod";

export const boardSchema = z
  .union([z.boolean(), z.strictObject({ number: z.int().positive() })])
  .default(false)
  .describe("The project board: `true` creates one, and `{ number: N }` adopts one.");
