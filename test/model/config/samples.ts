import { parseConfig } from "../../../src/model/config/parse.js";

/** A valid file. The project's extra lines start on line 4, and the endpoint's on line 9. */
export function sample({ top = "", project = "", endpoint = "" } = {}) {
  return `version: 1
projects:
  - project_id: wiki
    ${project}
    vac_chains:
      - vac_id: docs
        endpoints:
          - endpoint_id: build
            ${endpoint.replaceAll("\n", "\n            ")}
${top}
`;
}

export function parse(source: string | Uint8Array) {
  return parseConfig(source, { file: "proofgate.yml" });
}

export function configOf(source: string | Uint8Array) {
  const result = parse(source);
  if (!result.valid) {
    throw new Error(JSON.stringify(result.errors));
  }
  return result.config;
}

export function endpointOf(source: string) {
  return configOf(source).projects[0].vac_chains[0].endpoints[0];
}
