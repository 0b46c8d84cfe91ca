import { basename, resolve } from "node:path";
import { dump } from "js-yaml";
import { detectToolchains } from "./detect.js";
import { openCheckout, type Toolchain } from "./toolchain.js";

const MAX_NAME_LENGTH = 60;

/** A copy of this release's JSON Schema, beside the configuration. */
export const SCHEMA_PATH = ".github/proofgate.schema.json";

/** Gives editors completion and checks, with no network. */
const SCHEMA_LINE = `# yaml-language-server: $schema=./${basename(SCHEMA_PATH)}\n`;

const FOUND_NOTE = `# Made from this project's own commands. Check it with \`proofgate validate\`.
# An endpoint proves more when it names what its check must leave, for example:
#   artifacts_expected: [dist/, { path: reports/junit.xml, format: junit }]
`;

const NOT_FOUND_NOTE = `# No build or test command was found. To gate on one, replace \`state: idea\` with:
#   vac_chains:
#     - vac_id: main
#       endpoints:
#         - endpoint_id: test
#           check_method: ./run-tests.sh
`;

/** A first configuration, from the build and test commands that the project already has. */
export function starterConfig(root: string): string {
  const toolchains = detectToolchains(openCheckout(root));
  const id = projectId(basename(resolve(root)));
  const isFound = toolchains.length > 0;
  const project = { project_id: id, ...(isFound ? work(id, toolchains) : { state: "idea" }) };
  const yaml = dump({ version: 1, board: true, projects: [project] }, { lineWidth: -1 });
  return SCHEMA_LINE + (isFound ? FOUND_NOTE : NOT_FOUND_NOTE) + yaml;
}

function projectId(folder: string): string {
  const words = folder
    .toLowerCase()
    .slice(0, MAX_NAME_LENGTH)
    .match(/[a-z\d]+/g);
  return words?.join("-") ?? "project";
}

function work(id: string, toolchains: readonly Toolchain[]): object {
  const setup = toolchains.flatMap((toolchain) => toolchain.setup ?? []).join(" && ");
  const endpoints = toolchains.flatMap((toolchain) =>
    toolchain.checks.map(({ name, command, junit, printsTests }) => ({
      endpoint_id: toolchains.length > 1 ? `${toolchain.name}-${name}` : name,
      check_method: command,
      ...(junit && { artifacts_expected: [{ path: junit, format: "junit" }] }),
      ...(printsTests && { min_tests: 1 }),
    })),
  );
  const description = "The project's own checks pass.";
  return {
    ...(setup && { setup }),
    vac_chains: [{ vac_id: `${id}-main`, description, endpoints }],
  };
}
