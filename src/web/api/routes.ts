import { backupRoutes } from "./backup.js";
import { frontierRoutes } from "./frontier.js";
import { ledgerRoutes } from "./ledger.js";
import { operatorRoutes } from "./operators.js";
import type { ApiRoute } from "./route.js";
import { viewerRoutes } from "./viewer.js";

export const API_ROUTES: ApiRoute[] = [
  ...viewerRoutes,
  ...frontierRoutes,
  ...operatorRoutes,
  ...ledgerRoutes,
  ...backupRoutes,
];
