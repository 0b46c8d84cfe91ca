import type { Finding, Part, Surroundings } from "../effects.js";
import { SECRET, UNKNOWN } from "../marks.js";
import { Budget, TooComplex } from "./budget.js";
import { type Session, type Shell, subshell } from "./session.js";
import { Walker } from "./walk.js";

const USUAL_VARIABLES = { TMPDIR: "/tmp", SHELL: "/bin/sh", BASH: "/bin/bash" };

const TOO_COMPLEX: Finding = {
  rule: "unreadable",
  verdict: "ask",
  what: "The command is too long or too deeply nested to follow to its end.",
};

const PRINTS_SECRET: Finding = {
  rule: "secrets",
  verdict: "deny",
  what: "It prints a credential.",
};

/** Every command that a line of shell could run, with what each would do. Nothing is run. */
export function partsOf(command: string, surroundings: Surroundings): Part[] {
  const session: Session = {
    surroundings,
    parts: [],
    files: new Map(),
    uncalled: new Map(),
    calling: new Set(),
    links: [],
    budget: new Budget(),
  };
  const variables = { ...USUAL_VARIABLES, ...surroundings.variables, HOME: surroundings.home };
  const shell: Shell = {
    cwd: surroundings.cwd,
    variables: new Map(Object.entries(variables)),
    otherValues: new Map(),
    positional: [UNKNOWN],
    pushed: [],
    mounts: [],
    functions: new Map(),
  };

  const walker = new Walker(session);
  const findings: Finding[] = [];
  try {
    let output = walker.script(command, shell, null);
    for (const [defined, where] of session.uncalled) {
      output += walker.call(defined, { ...subshell(where), positional: [UNKNOWN] }, null);
    }
    findings.push(...(output.includes(SECRET) ? [PRINTS_SECRET] : []));
  } catch (error) {
    if (!(error instanceof TooComplex || error instanceof RangeError)) {
      throw error;
    }
    findings.push(TOO_COMPLEX);
  }
  const effects = findings.map((finding) => ({ kind: "finding" as const, finding }));
  const parts = [...session.parts, { words: [], effects, delegates: false }];
  return parts.filter((part) => part.words.length > 0 || part.effects.length > 0);
}
