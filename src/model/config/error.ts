import { z } from "zod";

/** A mistake, or a piece of advice. The message names the key and the fix; it may quote users. */
export const configErrorSchema = z.object({
  file: z.string(),
  line: z.number(),
  /** As in `projects[0].cadence`. Empty for the file as a whole. */
  path: z.string(),
  message: z.string(),
});
export type ConfigError = z.infer<typeof configErrorSchema>;

export function describeConfigError({ file, line, message }: ConfigError): string {
  return `${file}, line ${line}: ${message}`;
}
