import { API_ROUTES } from "../../src/web/api/routes.js";
import { code, table } from "./table.js";

const REPOSITORY = "/repos/{owner}/{repo}";

export function apiRoutes(): string {
  const rows = API_ROUTES.map(({ method, path, role, summary }) => [
    code(`${method.toUpperCase()} ${path.replace(REPOSITORY, "…")}`),
    role,
    summary,
  ]);
  return table(["Route", "Role", "Gives or does"], rows);
}
