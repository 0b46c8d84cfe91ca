import { readFile } from "node:fs/promises";
import { load } from "js-yaml";
import { z } from "zod";

const APP_FILE = new URL("../../../app.yml", import.meta.url);

const appFileSchema = z.looseObject({
  default_permissions: z.record(z.string(), z.string()),
  default_events: z.array(z.string()),
});

export type AppManifest = z.infer<typeof appFileSchema>;

/** app.yml, with the addresses of this server. */
export async function buildManifest(addresses: {
  publicUrl: string;
  webhookPath: string;
  redirectUrl: string;
}): Promise<AppManifest> {
  const publicUrl = addresses.publicUrl.replace(/\/$/, "");
  const hookUrl = publicUrl.endsWith(addresses.webhookPath)
    ? publicUrl
    : publicUrl + addresses.webhookPath;
  return {
    url: new URL(publicUrl).origin,
    ...appFileSchema.parse(load(await readFile(APP_FILE, "utf8"))),
    // Anyone could install a public App, and so put this server to work.
    public: false,
    hook_attributes: { url: hookUrl, active: true },
    redirect_url: addresses.redirectUrl,
  };
}
