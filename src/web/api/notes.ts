import type { ApiRoute } from "./route.js";

export const noteRoutes: ApiRoute[] = [];
