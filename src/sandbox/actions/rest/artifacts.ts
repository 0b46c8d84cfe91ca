import { type Need, reading, writing } from "../../access.js";
import { ApiError, found } from "../../errors.js";
import { type Call, enter, numberParam, type Server } from "../../http/context.js";
import { pageOf } from "../../http/paging.js";
import type { Hub } from "../../hub.js";
import { ACTIONS } from "../../rest/routes.js";
import { actionsOf } from "../actions.js";
import type { Artifact } from "../artifacts/store.js";
import { artifactJson } from "./json.js";
import { enterRun } from "./runs.js";

const ARTIFACT = `${ACTIONS}/artifacts/:artifact`;

export function mountArtifacts(server: Server, hub: Hub): void {
  const store = actionsOf(hub).artifacts;

  function enterArtifact(c: Call, need: Need): Artifact {
    const { repo } = enter(c, need);
    const artifact = store.get(numberParam(c, "artifact"));
    return found(artifact?.grant.run.repo === repo ? artifact : null);
  }

  function artifactList(c: Call, all: Artifact[]): Response {
    const name = c.req.query("name");
    const matching = all.filter((artifact) => !name || artifact.name === name);
    return c.json({
      total_count: matching.length,
      artifacts: pageOf(c, matching).map((each) => artifactJson(hub, each, store.isExpired(each))),
    });
  }

  server.get(`${ACTIONS}/artifacts`, (c) => {
    const { repo } = enter(c, reading("actions"));
    return artifactList(
      c,
      store.list().filter(({ grant }) => grant.run.repo === repo),
    );
  });

  server.get(`${ACTIONS}/runs/:run/artifacts`, (c) =>
    artifactList(c, store.ofRun(enterRun(c).run)),
  );

  server.get(ARTIFACT, (c) => {
    const artifact = enterArtifact(c, reading("actions"));
    return c.json(artifactJson(hub, artifact, store.isExpired(artifact)));
  });

  server.delete(ARTIFACT, (c) => {
    store.delete(enterArtifact(c, writing("actions")));
    return c.body(null, 204);
  });

  server.get(`${ARTIFACT}/zip`, (c) => {
    const artifact = enterArtifact(c, reading("actions"));
    if (store.isExpired(artifact)) {
      throw new ApiError(410, "Artifact has expired");
    }
    return c.redirect(hub.origin + store.downloadPath(artifact));
  });
}
