import { z } from "zod";
import { severitySchema } from "../proposals/family.js";

const MAX_TITLE = 200;
const MAX_DETAIL = 20_000;
const MAX_PATHS = 100;
const MAX_PATH_LENGTH = 300;

export const findingInputSchema = z.object({
  severity: severitySchema.describe(
    "`info` is only recorded, `warning` waits for the weekly review, `critical` is proposed at once",
  ),
  title: z.string().trim().min(1).max(MAX_TITLE).describe("What is wrong, in one line"),
  detail: z.string().max(MAX_DETAIL).optional().describe("How you know, and why it matters"),
  paths: z
    .array(z.string().max(MAX_PATH_LENGTH))
    .max(MAX_PATHS)
    .optional()
    .describe("The files that it is about"),
  unit: z.int32().positive().optional().describe("The unit that you were working on"),
});
export type FindingInput = z.infer<typeof findingInputSchema>;

export const findingReceiptSchema = z.object({
  id: z.string(),
  count: z.number().describe("How often this finding has been reported"),
  next: z.string().describe("What happens to it now"),
});
export type FindingReceipt = z.infer<typeof findingReceiptSchema>;
