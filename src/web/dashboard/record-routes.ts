import type { FeatureRoutes } from "./visit.js";

export const recordRoutes: FeatureRoutes = { pages: {}, forms: {}, tabs: [] };
