import { type CliCommand, CONNECTION_OPTIONS, JSON_OPTION } from "./entry.js";

const LEDGER_OPTIONS = [
  ...CONNECTION_OPTIONS,
  { flags: "--repo <OWNER/NAME>", description: "only this repository" },
];

const EXPORT_ARGUMENT = {
  usage: "[FILE]",
  description: "an export, or - for standard input; by default the server's ledger",
};

const HEAD_OPTION = {
  flags: "--head <HASH>",
  description: "a hash shown on a check run, which the chain must hold",
};

export const LEDGER_COMMANDS: CliCommand[] = [
  {
    name: "ledger export",
    summary: "Print the ledger as JSON Lines, with all that is needed to replay it",
    arguments: [],
    options: [
      ...LEDGER_OPTIONS,
      { flags: "--json", description: "the same: it is always JSON Lines" },
    ],
    example: "proofgate ledger export > ledger.jsonl",
    load: () => import("../ledger/export.js"),
  },
  {
    name: "ledger verify",
    summary: "Check the chain and every digest, and name each entry that was tampered with",
    arguments: [EXPORT_ARGUMENT],
    options: [HEAD_OPTION, ...LEDGER_OPTIONS, JSON_OPTION],
    example: "proofgate ledger verify ledger.jsonl",
    load: () => import("../ledger/verify.js"),
  },
  {
    name: "ledger replay",
    summary: "Verify the ledger, and make each decision again from its recorded facts",
    arguments: [EXPORT_ARGUMENT],
    options: [HEAD_OPTION, ...LEDGER_OPTIONS, JSON_OPTION],
    example: "proofgate ledger replay ledger.jsonl --json",
    load: () => import("../ledger/replay.js"),
  },
  {
    name: "ledger simulate",
    summary: "Show which past decisions a configuration would have changed",
    arguments: [{ usage: "<CONFIG>", description: "the configuration to try" }, EXPORT_ARGUMENT],
    options: [...LEDGER_OPTIONS, JSON_OPTION],
    example: "proofgate ledger simulate .github/proofgate.yml",
    load: () => import("../ledger/simulate.js"),
  },
];
