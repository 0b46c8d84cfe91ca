import type { ApiRoute } from "./route.js";

export const brakeRoutes: ApiRoute[] = [];
