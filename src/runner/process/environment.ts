/** The runner's tokens, and the files through which a step gives the runner commands. */
const WITHHELD =
  /^(?:ACTIONS_.*|GITHUB_(?:TOKEN|OUTPUT|ENV|PATH|STATE|STEP_SUMMARY)|PROOFGATE_TOKEN)$/;

const SECRET_NAME =
  /TOKEN|SECRET|PASSW(?:OR)?D|PASSPHRASE|CREDENTIAL|APIKEY|WEBHOOK|(?:^|_)(?:KEY|PAT|PASS|AUTH|DSN)(?:_|$)/i;
const PLACE_NAME = /_(?:PATH|FILE|DIR|SOCK)$|^GIT_CONFIG_KEY_/i;

/** Hiding anything shorter would blank out ordinary words and numbers. */
const SHORTEST_SECRET = 6;

export function checkEnvironment(env: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  return Object.fromEntries(Object.entries(env).filter(([name]) => !WITHHELD.test(name)));
}

export function isSecretVariable(name: string): boolean {
  return SECRET_NAME.test(name) && !PLACE_NAME.test(name);
}

/** The values of secret-looking variables, in the forms in which programs print them. */
export function secretValues(env: NodeJS.ProcessEnv): string[] {
  const secrets = Object.entries(env).filter(([name]) => isSecretVariable(name));
  return [...new Set(secrets.flatMap(([, value = ""]) => printedForms(value)))];
}

export function printedForms(value: string): string[] {
  if (value.length < SHORTEST_SECRET) {
    return [];
  }
  const forms = [
    ...value.split(/[\r\n]+/).map((line) => line.trim()),
    JSON.stringify(value).slice(1, -1),
    encodeURIComponent(value),
    // Without its last characters, which depend on whether a newline was encoded too.
    Buffer.from(value).toString("base64").replace(/.=+$/, ""),
  ];
  return [...new Set(forms)].filter((form) => form.length >= SHORTEST_SECRET);
}
