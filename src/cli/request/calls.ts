import { setTimeout as sleep } from "node:timers/promises";
import { isOpenRequest, requestSchema, type TypedRequest } from "../../model/requests/request.js";
import { UserError } from "../../model/user-error.js";
import type { Asked } from "../../rules/requests/admit.js";
import { type Remote, Unavailable } from "../remote.js";

const FIRST_PAUSE_MS = 100;
const LONGEST_PAUSE_MS = 2_000;

export interface Filing extends Asked {
  unit: number;
  key?: string | undefined;
  timeout_seconds?: number | undefined;
}

export async function sendRequest(remote: Remote, filing: Filing): Promise<TypedRequest> {
  return remote.post(`${await remote.repositoryPath()}/requests`, requestSchema, filing);
}

export async function fetchRequest(remote: Remote, id: string): Promise<TypedRequest> {
  if (!/^req-[0-9a-f]+$/i.test(id)) {
    throw new UserError("A request's id looks like req-0123456789ab.");
  }
  return remote.get(`${await remote.repositoryPath()}/requests/${id.toLowerCase()}`, requestSchema);
}

/** Asks until the request has ended or the time is up. A server that restarts is waited for. */
export async function awaitEnd(
  remote: Remote,
  known: TypedRequest,
  { patienceMs, signal }: { patienceMs: number; signal?: AbortSignal },
): Promise<TypedRequest> {
  const deadline = Date.now() + patienceMs;
  let request = known;
  for (let pause = FIRST_PAUSE_MS; isOpenRequest(request) && Date.now() < deadline; pause *= 1.5) {
    await sleep(Math.min(pause, LONGEST_PAUSE_MS, deadline - Date.now()), null, { signal });
    try {
      request = await fetchRequest(remote, request.request_id);
    } catch (error) {
      if (!(error instanceof Unavailable) || Date.now() >= deadline) {
        throw error;
      }
    }
  }
  return request;
}
