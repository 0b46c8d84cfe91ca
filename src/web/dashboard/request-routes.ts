import type { FeatureRoutes } from "./visit.js";

export const requestRoutes: FeatureRoutes = { pages: {}, forms: {}, tabs: [] };
