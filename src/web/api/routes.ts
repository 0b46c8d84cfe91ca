import { backupRoutes } from "./backup.js";
import { badgeRoutes } from "./badges.js";
import { frontierRoutes } from "./frontier.js";
import { ledgerRoutes } from "./ledger.js";
import { operationRoutes } from "./operations.js";
import { operatorRoutes } from "./operators.js";
import { policyRoutes } from "./policy.js";
import type { ApiRoute } from "./route.js";
import { statusRoutes } from "./status.js";
import { tokenRoutes } from "./tokens.js";
import { viewerRoutes } from "./viewer.js";
import { viewRoutes } from "./views.js";

export const API_ROUTES: ApiRoute[] = [
  ...viewerRoutes,
  ...frontierRoutes,
  ...statusRoutes,
  ...viewRoutes,
  ...policyRoutes,
  ...operationRoutes,
  ...operatorRoutes,
  ...ledgerRoutes,
  ...badgeRoutes,
  ...tokenRoutes,
  ...backupRoutes,
];
