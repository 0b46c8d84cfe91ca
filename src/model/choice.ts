import { z } from "zod";

/** One of the listed values, read in any letter case and given back as listed. */
export function choice<const Values extends readonly [string, ...string[]]>(
  values: Values,
): z.ZodType<Values[number]> {
  const listed = new Map(values.map((value) => [value.toLowerCase(), value]));
  const asListed = (input: unknown): unknown =>
    typeof input === "string" ? (listed.get(input.trim().toLowerCase()) ?? input) : input;
  return z.preprocess(asListed, z.enum(values));
}
