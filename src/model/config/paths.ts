/** The first that exists is the configuration. */
export const CONFIG_PATHS = [".github/proofgate.yml", ".github/proofgate.yaml"] as const;

export const WORKFLOW_PATH = ".github/workflows/proofgate.yml";
