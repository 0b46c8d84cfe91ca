import { delimiter, dirname, join } from "node:path";

/** What a step inherits from this machine: enough to find its tools and install packages. */
const INHERITED = [
  /^(HOME|USER|LOGNAME|LANG|LANGUAGE|LC_\w+|TZ|TMPDIR|SYSTEMROOT)$/i,
  /^(HTTPS?|ALL)_PROXY$/i,
  /^(NODE_EXTRA_CA_CERTS|SSL_CERT_(FILE|DIR)|(REQUESTS|CURL)_CA_BUNDLE|GIT_SSL_CAINFO)$/,
  /^NPM_CONFIG_(REGISTRY|CAFILE|CACHE|USERCONFIG|(HTTPS_|NO)?PROXY)$/i,
  /^(YARN_(NPM_)?REGISTRY(_SERVER)?|COREPACK_(HOME|NPM_REGISTRY))$/,
  /^(PIP|UV)_((EXTRA_)?INDEX_URL|DEFAULT_INDEX|CERT|CONFIG_FILE|TRUSTED_HOST)$/,
  /^(GO(PATH|ROOT|PROXY|SUMDB|NOSUMDB|FLAGS|TOOLCHAIN)|(CARGO|RUSTUP|JAVA)_HOME|PYENV_ROOT)$/,
];

/** The `github` context's keys that are also variables, as GITHUB_<KEY>. */
const NOT_EXPORTED = ["event", "token"];

export function machineEnvironment(): Record<string, string> {
  const inherited = Object.entries(process.env).filter(([name]) =>
    INHERITED.some((pattern) => pattern.test(name)),
  );
  const direct = [process.env.no_proxy ?? process.env.NO_PROXY, "127.0.0.1,localhost,.localhost"]
    .filter(Boolean)
    .join(",");
  return {
    ...Object.fromEntries(inherited.map(([name, value]) => [name, value ?? ""])),
    NO_PROXY: direct,
    no_proxy: direct,
    PATH: machinePath(),
  };
}

/** `npm run` puts its own package's tools on the path, which a job must not find. */
function machinePath(): string {
  const folders = (process.env.PATH ?? "")
    .split(delimiter)
    .filter((folder) => !folder.endsWith(join("node_modules", ".bin")));
  return [...folders, dirname(process.execPath)].join(delimiter);
}

/** A context as variables: `github.run_id` is GITHUB_RUN_ID. */
export function contextVariables(
  prefix: "GITHUB" | "RUNNER",
  context: Record<string, unknown>,
): Record<string, string> {
  return Object.fromEntries(
    Object.entries(context)
      .filter(([key]) => !NOT_EXPORTED.includes(key))
      .map(([key, value]) => [`${prefix}_${key.toUpperCase()}`, String(value)]),
  );
}
