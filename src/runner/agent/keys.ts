import { findSecrets } from "../../model/secrets.js";
import { checkEnvironment, isSecretVariable, printedForms } from "../process/environment.js";

/** Whatever could reach GitHub, beyond what no check gets either. */
const CREDENTIAL_NAME =
  /^(?:INPUT_.*|(?:GH|GITHUB)_(?:.*_)?(?:TOKEN|PAT)|GIT_(?:ASKPASS|SSH.*|CONFIG_.*)|SSH_(?:AUTH_SOCK|ASKPASS))$/i;

/** Agents' settings count tokens: CLAUDE_CODE_MAX_OUTPUT_TOKENS is no secret. */
const COUNTS_TOKENS = /_TOKENS$/;

/** Whatever credential helper the machine has, an empty one turns off. */
const NO_GIT_CREDENTIALS = {
  GIT_CONFIG_COUNT: "1",
  GIT_CONFIG_KEY_0: "credential.helper",
  GIT_CONFIG_VALUE_0: "",
  GIT_TERMINAL_PROMPT: "0",
};

export interface Key {
  variable: string;
  /** Its value, in the forms in which programs print it. */
  forms: string[];
}

/** The variables that the workflow declares as keys, and those that look like one. */
export function keysIn(env: NodeJS.ProcessEnv, declared: readonly string[]): Key[] {
  const looksSecret = (name: string): boolean =>
    isSecretVariable(name) && !COUNTS_TOKENS.test(name);
  return Object.entries(env)
    .filter(([name, value = ""]) => declared.includes(name) || looksSecret(name) || isToken(value))
    .map(([variable, value = ""]) => ({ variable, forms: printedForms(value) }));
}

/** With nothing that can write to GitHub, and of `keys` only those that are `given`. */
export function agentEnvironment(
  env: NodeJS.ProcessEnv,
  keys: readonly Key[],
  given: readonly string[],
): NodeJS.ProcessEnv {
  const kept = Object.entries(checkEnvironment(env)).filter(([name, value = ""]) => {
    const isKey = keys.some(({ variable }) => variable === name);
    // GitHub gives a secret that is not set as empty text.
    const isWithheld = isKey && (value === "" || !given.includes(name));
    return !(isWithheld || CREDENTIAL_NAME.test(name) || isToken(value));
  });
  return { ...Object.fromEntries(kept), ...NO_GIT_CREDENTIALS };
}

function isToken(value: string): boolean {
  const found = findSecrets(value, { allow: [], patterns: [] });
  return found.some(({ rule }) => rule === "github-token");
}
