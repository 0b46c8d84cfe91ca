import type { FeatureRoutes } from "./visit.js";

export const noteRoutes: FeatureRoutes = { pages: {}, forms: {}, tabs: [] };
