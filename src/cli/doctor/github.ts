import { createLog } from "../../app/log.js";
import { readServerSettings, type ServerSettings } from "../../app/settings.js";
import type { RestApi } from "../../github/doctor/repository.js";
import { UserError } from "../../model/user-error.js";
import { serverEnvironment } from "../environment.js";

/** Where a person's token may go. A checkout's .env may be anyone's, so it has no say. */
export function gitHubAddress(): Pick<ServerSettings, "apiUrl" | "webUrl"> {
  const { GHE_HOST, GHE_PROTOCOL } = process.env;
  return readServerSettings({ GHE_HOST, GHE_PROTOCOL }, {});
}

/** A token for Enterprise Server must not go to github.com either. */
export function refuseHostFromFile(): void {
  if (!process.env.GHE_HOST && serverEnvironment().GHE_HOST) {
    throw new UserError(
      "The .env here sets GHE_HOST, and your token goes only to a host that you name. Export GHE_HOST, or run this in another folder.",
    );
  }
}

export function ownToken(): string | null {
  return process.env.GITHUB_TOKEN?.trim() || process.env.GH_TOKEN?.trim() || null;
}

/** The repository, as the person whose token it is. */
export async function asPerson(token: string, name: string): Promise<RestApi> {
  const { addressOf, personClient } = await import("../../github/client.js");
  const log = createLog({ logLevel: "silent", logFormat: "json" });
  const options = { apiUrl: gitHubAddress().apiUrl, log, onCall: () => undefined };
  return { octokit: personClient(token, options), at: addressOf(name) };
}

export function repositoryOption(flag: string, given: unknown): string | null {
  if (typeof given !== "string") {
    return null;
  }
  if (!/^[\w-]+\/(?!\.\.?$)[\w.-]+$/.test(given)) {
    throw new UserError(`${flag} must look like OWNER/NAME.`);
  }
  return given;
}
