import type { ApiRoute } from "./route.js";

export const proposalRoutes: ApiRoute[] = [];
