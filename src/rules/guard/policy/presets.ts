import type { Preset } from "../../../model/config/guard.js";
import { compileRule, type Rule } from "./rule.js";

const SCRIPTS = ["test", "build", "lint", "typecheck", "check"];

/** Commands that may take any arguments. One that ends in `$` may take none. */
const COMMANDS: Record<Preset, string> = {
  git: "git status, git diff, git log, git show, git blame, git rev-parse, git ls-files, git describe, git shortlog, git merge-base, git stash list, git branch$, git branch -a$, git branch --list, git branch --show-current$, git remote -v$, git tag$",
  node: [
    ...["npm run", "pnpm run", "pnpm", "yarn run", "yarn"].flatMap((runner) =>
      SCRIPTS.map((script) => `${runner} ${script}`),
    ),
    "npm test, npm ls, npm outdated, node --test, node --version$, tsc, npx tsc, npx vitest, npx jest, npx eslint, npx prettier --check, npx biome check",
  ].join(", "),
  python:
    "pytest, python -m pytest, python3 -m pytest, python -m unittest, python3 -m unittest, uv run pytest, poetry run pytest, mypy, ruff check, ruff format --check, black --check, pip list, pip show",
  rust: "cargo build, cargo check, cargo test, cargo clippy, cargo doc, cargo tree, cargo fmt --check",
  go: "go build, go test, go vet, go list, go doc, go version, gofmt -l",
  shell: "ls, pwd, cat, head, tail, wc, grep, diff, echo, which, stat, file, du",
};

/** Options with which an everyday command writes a file or runs a program of the caller's choice. */
export const BEYOND_PRESET =
  /^--?(?:output|ext-diff|exec|toolexec|vettool|config|script-shell|node-options)(?:=|$)/;

export const PRESET_SOURCE = "the preset ";

export function presetRules(preset: Preset): Rule[] {
  return COMMANDS[preset]
    .split(", ")
    .map((command) => (command.endsWith("$") ? command.slice(0, -1) : `${command}:*`))
    .map((specifier) => compileRule(`Bash(${specifier})`, PRESET_SOURCE + preset));
}
