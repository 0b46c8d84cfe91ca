import type { Server } from "../http/context.js";
import type { Hub } from "../hub.js";
import { actionsOf } from "./actions.js";
import { artifactService } from "./artifacts/service.js";
import { mountArtifacts } from "./rest/artifacts.js";
import { mountRuns } from "./rest/runs.js";
import { mountSecrets } from "./rest/secrets.js";
import { mountWorkflows } from "./rest/workflows.js";

export function mountActions(server: Server, hub: Hub): void {
  mountWorkflows(server);
  mountRuns(server);
  mountSecrets(server, hub);
  mountArtifacts(server, hub);
  server.route("/", artifactService(actionsOf(hub).artifacts));
}
