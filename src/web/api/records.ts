import type { ApiRoute } from "./route.js";

export const recordRoutes: ApiRoute[] = [];
