import { backupRoutes } from "./backup.js";
import { ledgerRoutes } from "./ledger.js";
import type { ApiRoute } from "./route.js";
import { viewerRoutes } from "./viewer.js";

export const API_ROUTES: ApiRoute[] = [...viewerRoutes, ...ledgerRoutes, ...backupRoutes];
