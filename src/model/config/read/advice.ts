import type { Endpoint } from "../endpoint.js";
import { activeEndpoints, checkKind } from "../lookup.js";
import { isActive } from "../project.js";
import type { Config } from "../schema.js";
import { type Path, type Problem, quote } from "./tree.js";

/** What is valid, but proves less than its author may think. */
export function adviceFor(config: Config): Problem[] {
  const advice = config.projects.flatMap((project, p) =>
    (isActive(project.state) ? project.vac_chains : []).flatMap((chain, c) =>
      chain.endpoints.flatMap((endpoint, e) =>
        endpointAdvice(endpoint, ["projects", p, "vac_chains", c, "endpoints", e]),
      ),
    ),
  );
  if (!activeEndpoints(config).some(({ endpoint }) => endpoint.on_pull_request)) {
    const message =
      "No endpoint runs on pull requests, so they merge without evidence. Add one to an active project.";
    advice.push({ path: ["projects"], message });
  }
  if (config.gate.shadow) {
    const message = "With `shadow`, the gate only reports. Remove it to hold merges.";
    advice.push({ path: ["gate", "shadow"], message });
  }
  return advice;
}

function endpointAdvice(endpoint: Endpoint, path: Path): Problem[] {
  const name = quote(endpoint.endpoint_id);
  const kind = checkKind(endpoint);
  if (kind === "none") {
    return [{ path, message: `${name} has no \`check_method\`, so it is FAIL. Give it one.` }];
  }
  if (kind === "command" && endpoint.artifacts_expected.length === 0 && !endpoint.min_tests) {
    const message = `${name} passes on exit code 0 alone. Name what it must leave in \`artifacts_expected\`, such as a build folder or a JUnit report.`;
    return [{ path, message }];
  }
  return [];
}
