import type { ApiRoute } from "./route.js";

export const agentRoutes: ApiRoute[] = [];
