import { z } from "zod";

export const operatorsSchema = z
  .array(z.never())
  .default([])
  .describe("This team's own operators.");
