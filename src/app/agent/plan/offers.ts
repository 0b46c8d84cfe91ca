import type { Adoption } from "../../../model/agent/plan/draft.js";
import type { TypedRequest } from "../../../model/requests/request.js";
import { findRequests } from "../../../store/requests/requests.js";
import type { Scope } from "../../scope.js";

/** Twice what a unit may file in a day. */
const REQUESTS_SEARCHED = 100;

export type Offer = TypedRequest & { operation: Adoption };

/** The latest plan that was put to a person on a unit, however it was answered. */
export async function latestOffer({ db, repository }: Scope, unit: number): Promise<Offer | null> {
  const found = await findRequests(db, repository.id, { unit, limit: REQUESTS_SEARCHED });
  return found.map(({ request }) => request).find(isOffer) ?? null;
}

function isOffer(request: TypedRequest): request is Offer {
  return request.operation?.type === "adopt_plan";
}
