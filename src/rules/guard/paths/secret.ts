import type { Place } from "./locate.js";
import { baseName, hasWildcard } from "./spelling.js";
import { couldName } from "./wildcards.js";

/** A part of a name that marks a stand-in for the real file. */
const STAND_IN =
  /(?:^|[._-])(?:examples?|samples?|template|tmpl|tpl|dist|defaults?|schema|stub|fake|dummy|mock|j2|enc|encrypted|sops|age)(?:$|[._-])/;
const SOURCE =
  /\.(?:[cm]?[jt]sx?|py|rb|go|rs|java|kt|php|cs|c|h|cpp|swift|exs?|mdx?|rst|html|snap|vue|svelte)$/;
const PUBLIC_HALF =
  /(?:^|[._-])(?:pub|public|cert|certificate|certs|cacert|ca|chain|fullchain|bundle|crt|csr|dhparams?)(?:$|[._-])/;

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
  ".m2/settings.xml",
  ".gradle/gradle.properties",
];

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
export function isSecret({ path, inHome, zone }: Place, recursive: boolean): boolean {
  const lower = path.toLowerCase();
  const name = baseName(lower);
  if (
    SYSTEM.test(lower) ||
    FILES.some((file) => endsWithNames(lower, file, recursive && zone !== "tree"))
  ) {
    return true;
  }
  if (inHome !== null && AT_HOME.includes(inHome)) {
    return true;
  }
  return (
    isInStore(lower, recursive) ?? (hasWildcard(name) ? isAimedAtSecrets(name) : isSecretName(name))
  );
}

function endsWithNames(path: string, file: string, folderCounts: boolean): boolean {
  const folder = file.slice(0, Math.max(0, file.lastIndexOf("/")));
  const isItsFolder = folder !== "" && folder !== ".config" && path.endsWith(`/${folder}`);
  return path.endsWith(`/${file}`) || (folderCounts && isItsFolder);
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
      return !harmless?.test(inside) && !STAND_IN.test(baseName(inside));
    }
  }
  return null;
}

function isSecretName(name: string): boolean {
  if (STAND_IN.test(name) || SOURCE.test(name)) {
    return false;
  }
  return KEY_FILE.test(name)
    ? !PUBLIC_HALF.test(name)
    : NAMES.some((pattern) => pattern.test(name));
}

function isAimedAtSecrets(pattern: string): boolean {
  const letters = pattern.replace(/[*?[\].]/g, "");
  if (letters === "" || STAND_IN.test(pattern.replaceAll("*", ""))) {
    return false;
  }
  return (
    TYPICAL.some((name) => couldName(pattern, name)) || isSecretName(pattern.replaceAll("*", "x"))
  );
}
