import type { Redirection } from "unbash";
import { UNKNOWN } from "../marks.js";
import { type Expander, expandText, expandValue } from "./expand.js";
import type { Invocation } from "./invocation.js";

interface Output {
  target: string;
  appends: boolean;
  /** It takes standard output, not errors alone. */
  takesOutput: boolean;
}

/** Runs something with its input and output redirected. `files` notes what that reads and writes. */
export function withRedirects(
  redirects: readonly Redirection[],
  files: Invocation,
  expander: Expander,
  run: (stdin: string | null) => string,
): string {
  const outputs: Output[] = [];
  let input = files.stdin;
  for (const redirect of redirects) {
    if (redirect.type === "HereDoc") {
      const { parts, text } = redirect.body;
      input = parts ? expandText(parts, expander) : text;
      continue;
    }
    const target = redirect.target ? expandValue(redirect.target, expander) : "";
    if (redirect.type === "HereString") {
      input = `${target}\n`;
    } else if (redirect.operator === "<") {
      files.read([target]);
      input = files.contentOf(target) ?? UNKNOWN;
    } else if (!(redirect.operator.endsWith("&") && /^(?:\d+|-)$/.test(target))) {
      const { descriptor, operator } = redirect;
      const takesOutput = descriptor?.type !== "FileDescriptor" || descriptor.value === 1;
      outputs.push({ target, appends: operator.endsWith(">>"), takesOutput });
    }
  }
  const output = run(input);
  for (const { target, appends, takesOutput } of outputs) {
    files.write([target], takesOutput ? output : null, appends);
  }
  const isTaken = outputs.some(({ takesOutput, target }) => takesOutput && !isShown(target));
  return isTaken ? "" : output;
}

function isShown(target: string): boolean {
  return /^\/dev\/(?:stdout|stderr|tty)$/.test(target);
}
