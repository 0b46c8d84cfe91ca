import { spawn } from "node:child_process";
import type { Readable } from "node:stream";
import { gunzipSync } from "node:zlib";
import { actorFor, canSee, findRepository, may, reading, writing } from "../access.js";
import { refMoved, refusalToMove } from "../domain/refs.js";
import { found } from "../errors.js";
import { type Call, param, type Server } from "../http/context.js";
import type { Hub, Scope } from "../hub.js";
import { gitEnvironment, tryGit } from "./command.js";
import type { RefUpdate } from "./store.js";

const ROOT = "/:owner/:repo{[^/]+\\.git}";
const FLUSH = "0000";

type Service = "upload-pack" | "receive-pack";

function packet(text: string): string {
  return (Buffer.byteLength(text) + 4).toString(16).padStart(4, "0") + text;
}

/** The URL's user name is the pusher. An App sends its token as the password, as on GitHub. */
function admit(c: Call, hub: Hub, service: Service): Scope | Response {
  const encoded = /^basic (.+)$/i.exec(c.req.header("authorization") ?? "")?.[1] ?? "";
  const [user = "", password = ""] = Buffer.from(encoded, "base64").toString().split(":");
  const actor = actorFor(hub, user) ?? actorFor(hub, password);
  if (!actor) {
    return c.text("Put a person's login in the URL, as in http://author@...\n", 401, {
      "www-authenticate": 'Basic realm="GitHub"',
    });
  }
  const repo = findRepository(hub, param(c, "owner"), param(c, "repo").slice(0, -".git".length));
  if (!repo || !canSee({ hub, repo, actor })) {
    return c.text("Repository not found.\n", 404);
  }
  if (service === "receive-pack" && hub.archived.has(repo)) {
    return c.text("This repository was archived so it is read-only.\n", 403);
  }
  const scope = { hub, repo, actor };
  const need = service === "receive-pack" ? writing("contents") : reading("contents");
  return may(scope, need) ? scope : c.text(`Permission denied to ${actor.account.login}.\n`, 403);
}

async function requestBytes(c: Call): Promise<Buffer> {
  const bytes = Buffer.from(await c.req.arrayBuffer());
  return c.req.header("content-encoding") === "gzip" ? gunzipSync(bytes) : bytes;
}

function protocolOf(c: Call): Record<string, string> {
  return { GIT_PROTOCOL: c.req.header("git-protocol") ?? "" };
}

function gitReply(
  body: Buffer | Readable,
  service: Service,
  kind: "advertisement" | "result",
): Response {
  const headers = {
    "content-type": `application/x-git-${service}-${kind}`,
    "cache-control": "no-cache",
  };
  return new Response(body, { headers });
}

/** The commands that precede the pack in a push. */
function askedUpdates(request: Buffer): { updates: RefUpdate[]; sideBand: boolean } {
  const updates = [];
  let sideBand = false;
  for (let start = 0, length = 0; ; start += length) {
    length = Number.parseInt(request.toString("latin1", start, start + 4), 16);
    if (!length) {
      return { updates, sideBand };
    }
    const [command = "", capabilities = ""] = request
      .toString("utf8", start + 4, start + length)
      .split("\0");
    const [before = "", after = "", ref] = command.trimEnd().split(" ");
    sideBand ||= capabilities.includes("side-band");
    if (ref) {
      updates.push({ ref, before, after });
    }
  }
}

function receive(scope: Scope, request: Buffer): Buffer {
  const { git } = scope.repo;
  const { updates, sideBand } = askedUpdates(request);
  const refusal = updates.map(({ ref, after }) => refusalToMove(scope, ref, after)).find(Boolean);
  if (refusal) {
    const report = [
      packet("unpack ok\n"),
      ...updates.map(({ ref }) => packet(`ng ${ref} ${refusal}\n`)),
      FLUSH,
    ];
    return Buffer.from(
      (sideBand ? [...report.map((line) => packet(`\x01${line}`)), FLUSH] : report).join(""),
    );
  }
  const { stdout } = tryGit(git.directory, ["receive-pack", "--stateless-rpc", "."], {
    input: request,
  });
  for (const update of git.acceptPushed(updates)) {
    refMoved(scope, update);
  }
  return stdout;
}

export function mountGit(server: Server, hub: Hub): void {
  server.get(`${ROOT}/info/refs`, (c) => {
    const service = found(
      (["upload-pack", "receive-pack"] as const).find(
        (name) => c.req.query("service") === `git-${name}`,
      ),
    );
    const scope = admit(c, hub, service);
    if (scope instanceof Response) {
      return scope;
    }
    const args = [service, "--stateless-rpc", "--advertise-refs", "."];
    const { stdout } = tryGit(scope.repo.git.directory, args, { env: protocolOf(c) });
    return gitReply(
      Buffer.concat([Buffer.from(packet(`# service=git-${service}\n`) + FLUSH), stdout]),
      service,
      "advertisement",
    );
  });

  server.post(`${ROOT}/git-upload-pack`, async (c) => {
    const scope = admit(c, hub, "upload-pack");
    if (scope instanceof Response) {
      return scope;
    }
    const request = await requestBytes(c);
    const child = spawn("git", ["upload-pack", "--stateless-rpc", "."], {
      cwd: scope.repo.git.directory,
      env: { ...gitEnvironment(), ...protocolOf(c) },
      stdio: ["pipe", "pipe", "ignore"],
    });
    const abort = (error: Error): void => {
      child.stdout.destroy(error);
    };
    child.on("error", abort).stdin.on("error", abort).end(request);
    return gitReply(child.stdout, "upload-pack", "result");
  });

  server.post(`${ROOT}/git-receive-pack`, async (c) => {
    const scope = admit(c, hub, "receive-pack");
    return scope instanceof Response
      ? scope
      : gitReply(receive(scope, await requestBytes(c)), "receive-pack", "result");
  });
}
