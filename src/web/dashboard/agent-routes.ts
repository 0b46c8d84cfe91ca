import type { FeatureRoutes } from "./visit.js";

export const agentRoutes: FeatureRoutes = { pages: {}, forms: {}, tabs: [] };
