import type { ApiRoute } from "./route.js";

export const ingestRoutes: ApiRoute[] = [];
