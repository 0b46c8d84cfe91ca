import { type AppManifest, readAppManifest } from "../../app/app-manifest.js";
import { CALLBACK_PATH } from "../session/sign-in.js";

/** app.yml, with the addresses of this server, and without the events in `leftOut`. */
export function buildManifest(
  addresses: { publicUrl: string; webhookPath: string; redirectUrl: string },
  leftOut: readonly string[] = [],
): AppManifest {
  const manifest = readAppManifest();
  const publicUrl = addresses.publicUrl.replace(/\/$/, "");
  const hookUrl = publicUrl.endsWith(addresses.webhookPath)
    ? publicUrl
    : publicUrl + addresses.webhookPath;
  return {
    url: new URL(publicUrl).origin,
    ...manifest,
    default_events: manifest.default_events.filter((event) => !leftOut.includes(event)),
    // Anyone could install a public App, and so put this server to work.
    public: false,
    hook_attributes: { url: hookUrl, active: true },
    callback_urls: [new URL(CALLBACK_PATH, publicUrl).href],
    redirect_url: addresses.redirectUrl,
  };
}
