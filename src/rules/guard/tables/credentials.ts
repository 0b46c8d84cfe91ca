import type { Row, Table } from "./row.js";

export const CREDENTIALS: Table = {
  rule: "secrets",
  what: "It prints a stored credential.",
  rows: [
    { programs: "rails", commands: ["credentials:show|secrets:show"] },
    { programs: "ansible-vault", commands: ["view|decrypt"] },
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
    { programs: "gcloud", commands: ["secrets versions access"] },
    { programs: "az", commands: ["keyvault secret show|download"] },
    {
      programs: "kubectl oc",
      commands: ["get secret|secrets|secret/*"],
      saying: /(?:-o|--output)[ =]?(?:ya?ml|json|go-template)/,
    },
    { programs: "kubectl oc", commands: ["config view"], with: "--raw" },
    { programs: "npm pnpm yarn", commands: ["config get *_auth*|*AuthToken*"] },
  ],
};

/** These exist to hand a token to another program, so they are stopped only where it is shown or saved. */
export const TOKEN_PRINTERS: readonly Row[] = [
  { programs: "gh", commands: ["auth token"] },
  {
    programs: "aws",
    commands: ["ecr get-login-password", "* get-authorization-token", "eks get-token"],
  },
  { programs: "gcloud", commands: ["auth ** print-*-token"] },
  { programs: "az", commands: ["account get-access-token"] },
  { programs: "heroku fly flyctl", commands: ["auth:token", "auth token"] },
];

export const SELF_PROTECTION: Table = {
  rule: "self-protection",
  what: "It turns off or loosens what checks this work.",
  rows: [
    {
      programs: "proofgate",
      commands: ["guard uninstall|unlock|lock", "init", "resume", "token create"],
    },
    { programs: "gh", commands: ["workflow disable"] },
    { programs: "claude gemini", commands: ["config set|add|remove|rm *ooks*", "hooks disable*"] },
  ],
};
