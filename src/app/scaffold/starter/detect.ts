import { nodeToolchain } from "./node.js";
import { pythonToolchain } from "./python.js";
import type { Checkout, Toolchain } from "./toolchain.js";

/** In the order in which make looks for them. */
const MAKEFILES = ["GNUmakefile", "makefile", "Makefile"];

/** A Makefile mostly wraps a language's own commands, so it serves only where none is found. */
export function detectToolchains(checkout: Checkout): Toolchain[] {
  const found = (detectors: ((checkout: Checkout) => Toolchain | null)[]): Toolchain[] =>
    detectors.flatMap((detect) => detect(checkout) ?? []).filter(({ checks }) => checks.length > 0);
  const languages = found([nodeToolchain, pythonToolchain, goToolchain, cargoToolchain]);
  return languages.length > 0 ? languages : found([makeToolchain]);
}

function goToolchain({ names }: Checkout): Toolchain | null {
  if (!names.includes("go.mod")) {
    return null;
  }
  return {
    name: "go",
    setup: "go mod download",
    checks: [
      { name: "build", command: "go build -o /dev/null ./..." },
      // Without these flags, Go names no test, and may repeat an old result without running it.
      { name: "test", command: "go test -v -count=1 ./...", printsTests: true },
    ],
  };
}

function cargoToolchain({ names }: Checkout): Toolchain | null {
  if (!names.includes("Cargo.toml")) {
    return null;
  }
  return {
    name: "cargo",
    setup: names.includes("Cargo.lock") ? "cargo fetch --locked" : "cargo fetch",
    checks: [
      { name: "build", command: "cargo build --workspace" },
      { name: "test", command: "cargo test --workspace", printsTests: true },
    ],
  };
}

function makeToolchain({ names, read }: Checkout): Toolchain | null {
  const makefile = MAKEFILES.find((name) => names.includes(name));
  if (makefile === undefined) {
    return null;
  }
  const text = read(makefile);
  const rules = text.matchAll(/^(\w[^:=#\n]*):(?!:?=)/gm);
  const targets = [...rules].flatMap(([, heads = ""]) => heads.trim().split(/\s+/));
  const wanted = [
    { name: "build", candidates: ["build", "all"] },
    { name: "test", candidates: ["test", "check", "tests"] },
  ] as const;
  const checks = wanted.flatMap(({ name, candidates }) => {
    const target = candidates.find((candidate) => targets.includes(candidate));
    if (target === undefined) {
      return [];
    }
    // Beside a folder of its name, make calls a target up to date, and succeeds with no work.
    const isPhony = new RegExp(`^\\.PHONY *:(?:.*[ \\t])?${target}(?!\\S)`, "m").test(text);
    const always = names.includes(target) && !isPhony ? "-B " : "";
    return { name, command: `make ${always}${target}` };
  });
  return { name: "make", setup: null, checks };
}
