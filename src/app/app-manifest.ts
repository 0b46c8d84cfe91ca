import { readFileSync } from "node:fs";
import { load } from "js-yaml";
import { z } from "zod";

const APP_FILE = new URL("../../app.yml", import.meta.url);

const appManifestSchema = z.looseObject({
  name: z.string(),
  default_permissions: z.record(z.string(), z.enum(["read", "write"])),
  default_events: z.array(z.string()),
});

export type AppManifest = z.infer<typeof appManifestSchema>;

/** What the App asks of GitHub. */
export function readAppManifest(): AppManifest {
  return appManifestSchema.parse(load(readFileSync(APP_FILE, "utf8")));
}
