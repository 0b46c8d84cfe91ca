import { setTimeout as sleep } from "node:timers/promises";
import type { Logger } from "pino";
import { Probot, ProbotOctokit } from "probot";
import type { Repository } from "../model/repository.js";
import { GitHubClock } from "./clock.js";
import { lacksOf } from "./enterprise-server.js";
import {
  callerFault,
  headersOf,
  isRateLimit,
  isUnknownVersion,
  RateLimited,
  statusOf,
} from "./errors.js";

const API_VERSION = "2026-03-10";
/** All that Enterprise Server knows before 3.21. Of what the App uses, only a dispatch's reply differs. */
const OLDER_API_VERSION = "2022-11-28";
const TIMEOUT_MS = 60_000;
const READ_RETRY_DELAYS_MS = [100, 400];
/**
 * Probot would repeat a POST that may have taken effect, and sleep through a rate limit while
 * holding a worker. The queue does both jobs safely.
 */
const LEFT_TO_THE_QUEUE = { throttle: { enabled: false }, retry: { enabled: false } } as const;

export type Octokit = InstanceType<typeof ProbotOctokit>;

/** A client for one repository. `at` spreads into the parameters of its routes. */
export interface RepositoryApi {
  octokit: Octokit;
  appId: number;
  installationId: number;
  nodeId: string;
  at: { owner: string; repo: string };
}

export interface GitHubOptions {
  appId: number;
  privateKey: string;
  webhookSecret: string;
  apiUrl: string;
  boardToken?: string | undefined;
  log: Logger;
  onCall(method: string, status: number | null): void;
}

export interface GitHub {
  probot: Probot;
  appId: number;
  clock: GitHubClock;
  /** A person's client, for boards alone. Null without PROOFGATE_BOARD_TOKEN. */
  boardClient: Octokit | null;
  /** Authenticated as the App itself, or as one of its installations. */
  as(installationId?: number): Promise<Octokit>;
  repository(repository: Repository): Promise<RepositoryApi>;
}

export async function connectGitHub(options: GitHubOptions): Promise<GitHub> {
  const clock = new GitHubClock();
  const probot = await new Probot({
    appId: options.appId,
    privateKey: options.privateKey,
    secret: options.webhookSecret,
    baseUrl: options.apiUrl,
    log: options.log,
    Octokit: ProbotOctokit.defaults(
      ({ auth, ...defaults }: { auth: Pick<Octokit, "request"> }) => ({
        ...defaults,
        ...LEFT_TO_THE_QUEUE,
        // Probot would send an explicit request for a token to GitHub.com, whatever the base URL.
        auth: { ...auth, request: auth.request.defaults({ baseUrl: options.apiUrl }) },
      }),
    ),
  }).ready();

  const watched = new WeakSet<Octokit>();
  async function as(installationId?: number): Promise<Octokit> {
    const octokit = await probot.auth(installationId);
    if (!watched.has(octokit)) {
      watched.add(octokit);
      watchCalls(octokit, clock, options.onCall);
      nameCallerFaults(octokit, installationId);
    }
    return octokit;
  }

  return {
    probot,
    appId: options.appId,
    clock,
    boardClient: options.boardToken ? personClient(options.boardToken, options, clock) : null,
    as,
    repository: async (repository) => ({
      octokit: await as(repository.installation_id),
      appId: options.appId,
      installationId: repository.installation_id,
      nodeId: repository.node_id,
      at: addressOf(repository.full_name),
    }),
  };
}

/** Acts as the person whose token it is. */
export function personClient(
  token: string,
  { apiUrl: baseUrl, log, onCall }: Pick<GitHubOptions, "apiUrl" | "log" | "onCall">,
  clock = new GitHubClock(),
): Octokit {
  const octokit = new ProbotOctokit({ auth: { token }, baseUrl, log, ...LEFT_TO_THE_QUEUE });
  watchCalls(octokit, clock, onCall);
  return octokit;
}

export function addressOf(fullName: string): RepositoryApi["at"] {
  const [owner = "", repo = ""] = fullName.split("/");
  return { owner, repo };
}

/** What every call shares: the API version, a deadline, the clock, and retries for reads alone. */
function watchCalls(octokit: Octokit, clock: GitHubClock, onCall: GitHubOptions["onCall"]): void {
  const lacks = lacksOf(octokit.request.endpoint.DEFAULTS.baseUrl);
  octokit.hook.wrap("request", async (request, call) => {
    const isQuery = typeof call.query === "string" && /^\s*query\b/.test(call.query);
    const write = call.method !== "GET" && !isQuery;
    const delays = write ? [] : [...READ_RETRY_DELAYS_MS];
    const ownSignal = call.request?.signal;

    for (;;) {
      const sentAtMs = Date.now();
      const version = lacks.has(API_VERSION) ? OLDER_API_VERSION : API_VERSION;
      call.headers["x-github-api-version"] = version;
      call.request = { ...call.request, signal: ownSignal ?? AbortSignal.timeout(TIMEOUT_MS) };
      try {
        const response = await request(call);
        clock.observe(response.headers.date, sentAtMs);
        onCall(call.method, response.status);
        return response;
      } catch (error) {
        const status = statusOf(error);
        onCall(call.method, status);
        if (isRateLimit(error)) {
          throw new RateLimited(headersOf(error));
        }
        if (version === API_VERSION && isUnknownVersion(error) && lacks.learn(API_VERSION)) {
          continue;
        }
        const delay = status !== null && status >= 500 ? delays.shift() : undefined;
        if (delay === undefined) {
          throw error;
        }
        await sleep(delay);
      }
    }
  });
}

function nameCallerFaults(octokit: Octokit, installationId: number | undefined): void {
  function named(error: unknown): never {
    throw callerFault(error, installationId) ?? error;
  }
  octokit.hook.wrap("request", async (request, call) => {
    const send = async (): Promise<Awaited<ReturnType<typeof request>>> => request(call);
    try {
      return await send().catch(named);
    } catch (error) {
      if (statusOf(error) !== 401) {
        throw error;
      }
      // A revoked token would stay in Probot's cache for an hour. The call took no effect.
      await octokit.auth({ type: "installation", installationId, refresh: true }).catch(named);
      return send().catch(named);
    }
  });
}
