import { randomUUID } from "node:crypto";
import { type Context, Hono } from "hono";
import { HTTPException } from "hono/http-exception";
import { z } from "zod";
import type { Artifact, ArtifactStore, Grant } from "./store.js";

const TWIRP = "/twirp/github.actions.results.api.v1.ArtifactService";
const STATUSES = {
  invalid_argument: 400,
  unauthenticated: 401,
  not_found: 404,
  already_exists: 409,
} as const;

const ids = z.object({
  workflow_run_backend_id: z.string(),
  workflow_job_run_backend_id: z.string(),
});
const named = ids.extend({ name: z.string().regex(/^[^":<>|*?\\/\r\n]+$/) });
const creation = named.extend({
  mime_type: z.string().default("application/zip"),
  expires_at: z.iso.datetime().optional(),
});
const finalization = named.extend({ size: z.coerce.number(), hash: z.string().optional() });
const filters = ids.extend({
  name_filter: z.string().optional(),
  id_filter: z.string().optional(),
});

interface Upload {
  grant: Grant;
  request: z.infer<typeof creation>;
  blocks: Map<string, Buffer>;
  bytes: Buffer | null;
}

/** What @actions/artifact talks to: GitHub's Twirp service, and the blob storage behind it. */
export function artifactService(store: ArtifactStore): Hono {
  const app = new Hono();
  const uploads = new Map<string, Upload>();
  app.onError((error) => {
    if (error instanceof HTTPException) {
      return error.getResponse();
    }
    throw error;
  });

  function method<T extends z.infer<typeof ids>>(
    name: string,
    schema: z.ZodType<T>,
    answer: (request: T, grant: Grant, origin: string) => object,
  ): void {
    app.post(`${TWIRP}/${name}`, async (c) => {
      const grant = store.grantOf(c.req.header("authorization")?.replace(/^Bearer /, "") ?? "");
      if (grant === undefined) {
        throw twirpError("unauthenticated", "the runtime token is not valid");
      }
      const { data, error } = schema.safeParse(await c.req.json().catch(() => null));
      if (error) {
        throw twirpError("invalid_argument", z.prettifyError(error));
      }
      if (data.workflow_run_backend_id !== grant.runBackendId) {
        throw twirpError("not_found", "workflow run not found");
      }
      return c.json(answer(data, grant, new URL(c.req.url).origin));
    });
  }

  const artifactsOf = (grant: Grant): Artifact[] =>
    store.list().filter((artifact) => artifact.grant.runBackendId === grant.runBackendId);

  function artifactNamed(grant: Grant, name: string): Artifact {
    const artifact = artifactsOf(grant).find((candidate) => candidate.name === name);
    if (artifact === undefined) {
      throw twirpError("not_found", "artifact not found");
    }
    return artifact;
  }

  function refuseDuplicate(grant: Grant, name: string): void {
    if (artifactsOf(grant).some((artifact) => artifact.name === name)) {
      throw twirpError(
        "already_exists",
        "an artifact with this name already exists on the workflow run",
      );
    }
  }

  method("CreateArtifact", creation, (request, grant, origin) => {
    refuseDuplicate(grant, request.name);
    const signature = randomUUID();
    uploads.set(signature, { grant, request, blocks: new Map(), bytes: null });
    return { ok: true, signed_upload_url: `${origin}/_blobs/uploads/${signature}` };
  });

  method("FinalizeArtifact", finalization, ({ name, size, hash }, grant) => {
    refuseDuplicate(grant, name);
    const [signature = "", upload] =
      [...uploads].findLast(([, open]) => open.grant === grant && open.request.name === name) ?? [];
    if (upload?.bytes?.length !== size) {
      throw twirpError("not_found", "no upload has this name and size");
    }
    uploads.delete(signature);
    const { mime_type: contentType, expires_at: expiresAt } = upload.request;
    const finished = { name, grant, contentType, bytes: upload.bytes, digest: hash ?? null };
    return { ok: true, artifact_id: String(store.add(finished, expiresAt).id) };
  });

  method("ListArtifacts", filters, ({ name_filter: name, id_filter: id }, grant) => ({
    artifacts: artifactsOf(grant)
      .filter((artifact) => name === undefined || artifact.name === name)
      .filter((artifact) => id === undefined || String(artifact.id) === id)
      .map(listed),
  }));

  method("GetSignedArtifactURL", named, ({ name }, grant, origin) => ({
    signed_url: origin + store.downloadPath(artifactNamed(grant, name)),
  }));

  method("DeleteArtifact", named, ({ name }, grant) => {
    const artifact = artifactNamed(grant, name);
    store.delete(artifact);
    return { ok: true, artifact_id: String(artifact.id) };
  });

  app.put("/_blobs/uploads/:signature", (c) =>
    receiveBlob(c, uploads.get(c.req.param("signature"))),
  );

  app.get("/_blobs/downloads/:signature", (c) => {
    const artifact = store.linkedArtifact(c.req.param("signature"));
    if (artifact === undefined) {
      return c.text("The signature is not valid in this time frame.", 403);
    }
    return c.body(new Uint8Array(artifact.bytes), 200, {
      "content-type": artifact.contentType,
      "content-disposition": `attachment; filename="${encodeURIComponent(artifact.name)}.zip"`,
    });
  });
  return app;
}

/** Azure's block upload: the blocks come in any order, and then the list that orders them. */
async function receiveBlob(c: Context, upload: Upload | undefined): Promise<Response> {
  if (upload === undefined) {
    return c.text("The signature is not valid.", 403);
  }
  const body = Buffer.from(await c.req.arrayBuffer());
  const { comp, blockid = "" } = c.req.query();
  if (comp === "block") {
    upload.blocks.set(blockid, body);
  } else if (comp === "blocklist") {
    const order = [...body.toString().matchAll(/<Latest>([^<]*)<\/Latest>/g)];
    const blocks = order.flatMap(([, id = ""]) => upload.blocks.get(id) ?? []);
    if (blocks.length !== order.length) {
      return c.text("The specified block list is invalid.", 400);
    }
    upload.bytes = Buffer.concat(blocks);
  } else {
    upload.bytes = body;
  }
  return c.body(null, 201);
}

function listed(artifact: Artifact): object {
  return {
    workflow_run_backend_id: artifact.grant.runBackendId,
    workflow_job_run_backend_id: artifact.grant.jobBackendId,
    database_id: String(artifact.id),
    name: artifact.name,
    size: String(artifact.bytes.length),
    created_at: artifact.createdAt,
    digest: artifact.digest,
  };
}

/** Errors are JSON with a 4xx status: the client retries anything else for two minutes. */
function twirpError(code: keyof typeof STATUSES, msg: string): HTTPException {
  const status = STATUSES[code];
  return new HTTPException(status, { res: Response.json({ code, msg }, { status }) });
}
