import { randomUUID } from "node:crypto";
import { toTimestamp } from "../../clock.js";
import type { Hub } from "../../hub.js";
import type { Run } from "../runs/run.js";

const DAY_MS = 86_400_000;
const RETENTION_MS = 90 * DAY_MS;
const DOWNLOAD_LINK_MS = 60_000;

/** One job's right to the artifacts of its run's attempt. */
export interface Grant {
  run: Run;
  attempt: number;
  runBackendId: string;
  jobBackendId: string;
}

export interface Artifact {
  id: number;
  name: string;
  grant: Grant;
  bytes: Buffer;
  contentType: string;
  /** As the uploader stated it. GitHub is not known to check it, so neither does the sandbox. */
  digest: string | null;
  createdAt: string;
  expiresAt: string;
}

/** The artifacts of every run, and the short-lived secrets that lead to them. */
export class ArtifactStore {
  readonly #artifacts = new Map<number, Artifact>();
  readonly #grants = new Map<string, Grant>();
  readonly #links = new Map<string, { id: number; expires: number }>();

  constructor(private readonly hub: Hub) {}

  /** Returns an ACTIONS_RUNTIME_TOKEN. The client reads its ids from the `scp` claim. */
  grant(run: Run, attempt: number): string {
    const grant = {
      run,
      attempt,
      runBackendId: `${run.id}-${attempt}`,
      jobBackendId: randomUUID(),
    };
    const claims = { scp: `Actions.Results:${grant.runBackendId}:${grant.jobBackendId}` };
    const token = [{ typ: "JWT", alg: "HS256" }, claims, randomUUID()]
      .map((part) => Buffer.from(JSON.stringify(part)).toString("base64url"))
      .join(".");
    this.#grants.set(token, grant);
    return token;
  }

  grantOf(token: string): Grant | undefined {
    return this.#grants.get(token);
  }

  revoke(token: string): void {
    this.#grants.delete(token);
  }

  add(upload: Omit<Artifact, "id" | "createdAt" | "expiresAt">, expiresAt?: string): Artifact {
    const createdAt = this.hub.clock.timestamp();
    const retention = expiresAt === undefined ? RETENTION_MS : Date.parse(expiresAt) - Date.now();
    const expiry = Date.parse(createdAt) + Math.min(retention, RETENTION_MS);
    const artifact = {
      ...upload,
      id: this.hub.nextId(),
      createdAt,
      expiresAt: toTimestamp(new Date(expiry)),
    };
    this.#artifacts.set(artifact.id, artifact);
    return artifact;
  }

  /** Newest first. */
  list(): Artifact[] {
    return [...this.#artifacts.values()].reverse();
  }

  ofRun(run: Run): Artifact[] {
    return this.list().filter((artifact) => artifact.grant.run === run);
  }

  get(id: number): Artifact | undefined {
    return this.#artifacts.get(id);
  }

  delete(artifact: Artifact): void {
    this.#artifacts.delete(artifact.id);
  }

  isExpired(artifact: Artifact): boolean {
    return this.hub.clock.now().getTime() >= Date.parse(artifact.expiresAt);
  }

  /** A path that serves the artifact to anyone for a minute. */
  downloadPath(artifact: Artifact): string {
    const signature = randomUUID();
    const expires = this.hub.clock.now().getTime() + DOWNLOAD_LINK_MS;
    this.#links.set(signature, { id: artifact.id, expires });
    return `/_blobs/downloads/${signature}`;
  }

  linkedArtifact(signature: string): Artifact | undefined {
    const link = this.#links.get(signature);
    return link && this.hub.clock.now().getTime() <= link.expires ? this.get(link.id) : undefined;
  }
}
