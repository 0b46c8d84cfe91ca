import type { Place } from "./locate.js";
import { baseName, folderOf, hasWildcard } from "./spelling.js";
import { couldName } from "./wildcards.js";

/** A part of a name that marks a stand-in for the real file. */
const STAND_IN =
  /(?:^|[._-])(?:examples?|samples?|template|tmpl|tpl|dist|defaults?|schema|stub|fake|dummy|mock|j2|enc|encrypted|sops|age)(?:$|[._-])/;
const SOURCE =
  /\.(?:[cm]?[jt]sx?|py|rb|go|rs|java|kt|php|cs|c|h|cpp|swift|exs?|mdx?|rst|html|snap|vue|svelte)$/;
const PUBLIC_KEY = /(?:^|[._-])pub(?:lic)?(?:key)?(?:$|[._-])/;
const CERTIFICATE =
  /(?:^|[._-])(?:cert|certificate|certs|cacert|ca|chain|fullchain|bundle|crt|csr|dhparams?)(?:$|[._-])/;

/** Names that are secret in any folder. */
const NAMES = [
  /^\.env(?:[._-].*)?$|\.env$|^\.envrc$|^\.dev\.vars$/,
  /^id_(?:rsa|dsa|ecdsa|ed25519)(?!.*\.pub$)|_(?:rsa|ed25519|ecdsa)$|^(?:deploy|private)[._-]key$/,
  /\.(?:p12|pfx|p8|jks|keystore|ppk|kdbx|keychain(?:-db)?|kubeconfig|tfstate(?:\.backup)?)$/,
  /^\.(?:netrc|pypirc|git-credentials|pgpass|my\.cnf|vault-token|htpasswd|s3cfg|boto|secrets)$/,
  /^(?:_netrc|kubeconfig|application_default_credentials\.json)$/,
  /^\.?(?:credentials|secrets?)(?:[._-]\w+)?\.(?:json|ya?ml|toml|ini|txt|tfvars)$/,
  /(?:service[._-]?account|client_secret|adminsdk|(?:^|[._-])(?:sa|gcp)[._-]key).*\.json$/,
];
const KEY_FILE = /\.(?:pem|key)$/;

/** Folders that hold credentials, with the files in them that don't. */
const STORES: Record<string, RegExp | null> = {
  ".ssh": /^(?:.*\.pub|known_hosts.*|config|authorized_keys)$/,
  ".aws": /^config$/,
  ".gnupg": /\.conf$/,
  ".azure": null,
  ".password-store": null,
  ".kube": /^(?:cache|http-cache)\b/,
  ".config/gcloud": /^(?:logs|configurations)\b/,
  ".config/op": null,
  ".config/sops": null,
  ".local/share/keyrings": null,
  "library/keychains": null,
};

/** Single files, by how their paths end. */
const FILES = [
  ".docker/config.json",
  ".config/gh/hosts.yml",
  ".config/git/credentials",
  ".config/hub",
  ".config/stripe/config.toml",
  ".config/netlify/config.json",
  ".config/configstore/firebase-tools.json",
  ".config/.wrangler/config/default.toml",
  ".fly/config.yml",
  ".kaggle/kaggle.json",
  ".cargo/credentials.toml",
  ".config/glab-cli/config.yml",
  ".config/rclone/rclone.conf",
  ".config/doctl/config.yaml",
  ".config/github-copilot/apps.json",
  ".config/github-copilot/hosts.json",
  ".cargo/credentials",
  ".gem/credentials",
  ".terraform.d/credentials.tfrc.json",
  ".composer/auth.json",
  ".codex/auth.json",
  ".gemini/oauth_creds.json",
  ".huggingface/token",
  ".cache/huggingface/token",
  "login data",
  "logins.json",
];

/** A project's own copy of these holds settings; the user's holds their tokens. */
const AT_HOME = [
  ".npmrc",
  ".yarnrc.yml",
  ".terraformrc",
  ".databrickscfg",
  ".bundle/config",
  ".claude.json",
  ".m2/settings.xml",
  ".gradle/gradle.properties",
];

/** Whatever the tool, a file of such a name in one of the home's dot folders is its login. */
const TOOL_LOGIN =
  /^\.[^/]+\/(?:[^/]+\/){0,2}\.?(?:credentials?|auth|tokens?|access[_-]?tokens?|api[_-]?key)(?:\.(?:json|ya?ml|toml|db|txt))?$/i;
const BROWSER = /\/(?:cookies(?:\.sqlite|\.binarycookies)?|key4\.db)$/;
/** Translations and templates are named for what they speak of. */
const WORDING =
  /(?:^|\/)(?:locales?|i18n|translations|templates)\/(?:[^/]+\/)?[^/]+\.(?:json|ya?ml)$/;

const SYSTEM =
  /^\/(?:private\/)?(?:etc\/(?:g?shadow-?|master\.passwd|ssh\/ssh_host_\w+_key|ssl\/private(?:\/.*)?)|proc\/[^/]+\/environ|(?:var\/)?run\/secrets(?:\/.*)?)$/;

/** What a wildcard is tried against, to tell whether it is aimed at secrets. */
const TYPICAL = [
  ".env",
  ".env.local",
  ".env.production",
  "prod.env",
  "id_rsa",
  "server.pem",
  "server.key",
];

/** `recursive` is for a reader that goes into folders, as `tar` and `grep -r` do. */
export function isSecret({ path, inHome, inTree, zone }: Place, recursive: boolean): boolean {
  const lower = path.toLowerCase();
  const name = baseName(lower);
  if (
    SYSTEM.test(lower) ||
    FILES.some((file) => endsWithNames(lower, file, recursive && zone !== "tree"))
  ) {
    return true;
  }
  const isWholeHome = recursive && inHome === "" && inTree === null;
  if (isWholeHome || AT_HOME.includes(inHome ?? "") || isInSecretsFolder(inTree, name)) {
    return true;
  }
  if (name === "credentials" && !recursive) {
    return true;
  }
  if (inTree === null && (BROWSER.test(lower) || TOOL_LOGIN.test(inHome ?? ""))) {
    return true;
  }
  if (WORDING.test(inTree ?? "")) {
    return false;
  }
  return (
    isInStore(lower, recursive) ??
    (hasWildcard(name) ? isAimedAtSecrets(name) : isSecretFileName(name))
  );
}

function endsWithNames(path: string, file: string, folderCounts: boolean): boolean {
  const folder = file.slice(0, Math.max(0, file.lastIndexOf("/")));
  const isItsFolder = folder !== "" && folder !== ".config" && path.endsWith(`/${folder}`);
  const isNamed =
    `/${folderOf(path)}`.endsWith(`/${folder}`) && couldName(baseName(path), baseName(file));
  return (folder === "" ? path.endsWith(`/${file}`) : isNamed) || (folderCounts && isItsFolder);
}

/** Null when the path has nothing to do with a store. */
function isInStore(path: string, recursive: boolean): boolean | null {
  for (const [store, harmless] of Object.entries(STORES)) {
    if (path.endsWith(`/${store}`)) {
      return recursive;
    }
    const start = path.indexOf(`/${store}/`);
    if (start !== -1) {
      const inside = path.slice(start + store.length + 2);
      return !harmless?.test(inside) && !/example|sample|template/.test(inside);
    }
  }
  return null;
}

function isSecretFileName(name: string): boolean {
  if (STAND_IN.test(name) || SOURCE.test(name)) {
    return false;
  }
  if (!KEY_FILE.test(name)) {
    return NAMES.some((pattern) => pattern.test(name));
  }
  // `ca.pem` is a certificate, and `ca.key` and `ca-key.pem` are its key.
  return !PUBLIC_KEY.test(name) && (/key|priv/.test(name) || !CERTIFICATE.test(name));
}

/** A project's own `secrets/`, at its root. Deeper down, the name is as often a module's. */
function isInSecretsFolder(inTree: string | null, name: string): boolean {
  const isInside = /^\.?secrets\/./.test(inTree ?? "");
  return (
    isInside && !STAND_IN.test(name) && !SOURCE.test(name) && !/^\.git|\.pub$|^readme/.test(name)
  );
}

function isAimedAtSecrets(pattern: string): boolean {
  const letters = pattern.replace(/[*?[\].]/g, "");
  // `*env*` is far more often after source files than after `prod.env`.
  const isLoose = /^\*\w+\*$/.test(pattern);
  if (letters === "" || isLoose || STAND_IN.test(pattern.replaceAll("*", ""))) {
    return false;
  }
  return (
    TYPICAL.some((name) => couldName(pattern, name)) ||
    isSecretFileName(pattern.replaceAll("*", "x"))
  );
}
