import type { ApiRoute } from "./route.js";

export const outcomeRoutes: ApiRoute[] = [];
