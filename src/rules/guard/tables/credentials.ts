import type { Table } from "./row.js";

export const CREDENTIALS: Table = {
  rule: "secrets",
  what: "It prints a stored credential.",
  rows: [
    { programs: "gh", commands: ["auth token"] },
    { programs: "gh glab", commands: ["auth status"], with: "-t --show-token" },
    {
      programs: "security",
      commands: ["find-generic-password|find-internet-password|dump-keychain|export"],
    },
    { programs: "secret-tool keyring", commands: ["lookup|get"] },
    {
      programs: "gpg gpg2",
      commands: [""],
      with: "--export-secret-keys --export-secret-key --export-secret-subkeys",
    },
    { programs: "pass gopass", commands: ["show"] },
    { programs: "op", commands: ["read", "item get"] },
    { programs: "bw", commands: ["get|export"] },
    { programs: "vault", commands: ["read", "kv get", "print token"] },
    { programs: "doppler infisical", commands: ["secrets get|download", "export"] },
    { programs: "sops", commands: [""], with: "-d --decrypt" },
    {
      programs: "aws",
      commands: [
        "secretsmanager get-secret-value",
        "configure export-credentials",
        "configure get *secret*|*token*",
        "sts get-session-token",
        "iam create-access-key",
      ],
    },
    { programs: "aws", commands: ["ssm get-parameter*"], with: "--with-decryption" },
    { programs: "gcloud", commands: ["auth ** print-*-token", "secrets versions access"] },
    { programs: "az", commands: ["account get-access-token", "keyvault secret show|download"] },
    { programs: "heroku", commands: ["auth:token"] },
    {
      programs: "kubectl oc",
      commands: ["get secret|secrets|secret/*"],
      saying: /(?:-o|--output)[ =]?(?:ya?ml|json|go-template)/,
    },
    { programs: "kubectl oc", commands: ["config view"], with: "--raw" },
    { programs: "npm pnpm yarn", commands: ["config get *_auth*|*AuthToken*"] },
  ],
};

export const SELF_PROTECTION: Table = {
  rule: "self-protection",
  what: "It turns off or loosens what checks this work.",
  rows: [
    { programs: "proofgate", commands: ["guard uninstall|unlock|lock", "init"] },
    { programs: "gh", commands: ["workflow disable"] },
    { programs: "claude gemini", commands: ["config set|add|remove|rm *ooks*", "hooks disable*"] },
  ],
};
