import { handoffList, requestList } from "../../markdown/requests/section.js";
import { REQUEST_LIMITS } from "../../model/requests/operation.js";
import { findRequests } from "../../store/requests/requests.js";
import { handoffNotes } from "../handoff/notes.js";
import type { Scope } from "../scope.js";

/** For the unit's card: requests that wait, refused ones (which have no comment), and handoff notes. */
export async function requestSection(
  { db, repository }: Scope,
  unit: number,
): Promise<string | null> {
  const { openOnUnit, inResult } = REQUEST_LIMITS;
  const waiting = await findRequests(db, repository.id, {
    unit,
    states: ["waiting"],
    limit: openOnUnit,
  });
  const refused = await findRequests(db, repository.id, {
    unit,
    states: ["refused"],
    limit: inResult + 1,
  });
  const requests = [...waiting.reverse(), ...refused.reverse()].map(({ request }) => request);
  const parts = [requestList(requests), handoffList(await handoffNotes(db, repository, unit))];
  return parts.filter(Boolean).join("\n\n") || null;
}
