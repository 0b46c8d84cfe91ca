/** The first that exists is the configuration. */
export const CONFIG_PATHS = [".github/proofgate.yml", ".github/proofgate.yaml"] as const;

export const WORKFLOW_PATH = ".github/workflows/proofgate.yml";

export const AGENT_WORKFLOW_PATH = ".github/workflows/proofgate-agent.yml";

/** Where an agent says how its attempt went, from the root of its work tree. */
export const AGENT_RESULT_PATH = ".agent_result.md";

/** Where `proofgate run` keeps its evidence, a folder for each run. */
export const RUNS_FOLDER = ".proofgate/runs";
