import type { Access, Shipped } from "../../model/doctor/facts.js";
import { blobId } from "../../model/object-id.js";
import { readAppManifest } from "../app-manifest.js";
import { ACTION_FOLDER, actionCopy, COPIED_ACTION } from "../scaffold/action.js";
import { packagedFile } from "../scaffold/packaged.js";

export async function readShipped(): Promise<Shipped> {
  const files = Object.entries(await actionCopy());
  return {
    workflow: String(await packagedFile("templates/workflow.yml")),
    agent_workflow: String(await packagedFile("templates/agent-workflow.yml")),
    action: { folder: ACTION_FOLDER, uses: COPIED_ACTION },
    action_blobs: Object.fromEntries(files.map(([path, content]) => [path, textBlobId(content)])),
  };
}

export function wantedAccess(): Access {
  const { default_permissions: permissions, default_events: events } = readAppManifest();
  return { permissions, events };
}

/** The id that git gives a text file, whichever line ends it was checked out with. */
export function textBlobId(content: Buffer): string {
  return blobId(Buffer.from(content.toString().replaceAll("\r\n", "\n")));
}
