import type { ApiRoute } from "./route.js";

export const doctorRoutes: ApiRoute[] = [];
