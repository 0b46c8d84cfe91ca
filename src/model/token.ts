import { z } from "zod";
import { personSchema } from "./person.js";

/** `operate` includes the others. `ingest` only posts errors, so a deployed service can hold it. */
export const ROLES = ["read", "operate", "ingest"] as const;
export type Role = (typeof ROLES)[number];

/** What is kept of an API token. Its secret is not. */
export const tokenSchema = z.object({
  /** One that another token made is named `MAKER/NAME`, and ends with that one. */
  name: z.string(),
  role: z.enum(ROLES),
  /** Null for every repository, those that come later included. */
  repository_ids: z.array(z.number()).nullable(),
  /** Whose access on GitHub bounds it. Null for one of the server's own. */
  maker: personSchema.nullable(),
  created_at: z.string(),
  last_used_at: z.string().nullable(),
});
export type Token = z.infer<typeof tokenSchema>;
