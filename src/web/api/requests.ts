import type { ApiRoute } from "./route.js";

export const requestRoutes: ApiRoute[] = [];
