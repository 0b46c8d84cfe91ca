import { agentRoutes } from "./agents.js";
import { backupRoutes } from "./backup.js";
import { badgeRoutes } from "./badges.js";
import { brakeRoutes } from "./brakes.js";
import { doctorRoutes } from "./doctor.js";
import { frontierRoutes } from "./frontier.js";
import { ingestRoutes } from "./ingest.js";
import { ledgerRoutes } from "./ledger.js";
import { noteRoutes } from "./notes.js";
import { operationRoutes } from "./operations.js";
import { operatorRoutes } from "./operators.js";
import { outcomeRoutes } from "./outcomes.js";
import { policyRoutes } from "./policy.js";
import { proposalRoutes } from "./proposals.js";
import { recordRoutes } from "./records.js";
import { requestRoutes } from "./requests.js";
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
  ...agentRoutes,
  ...brakeRoutes,
  ...requestRoutes,
  ...proposalRoutes,
  ...ingestRoutes,
  ...noteRoutes,
  ...outcomeRoutes,
  ...recordRoutes,
  ...doctorRoutes,
  ...ledgerRoutes,
  ...badgeRoutes,
  ...tokenRoutes,
  ...backupRoutes,
];
