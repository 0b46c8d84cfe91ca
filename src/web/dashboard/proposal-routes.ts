import type { FeatureRoutes } from "./visit.js";

export const proposalRoutes: FeatureRoutes = { pages: {}, forms: {}, tabs: [] };
