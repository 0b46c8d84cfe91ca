import type { FailureClass } from "../../model/failure.js";
import { code } from "../text.js";

interface Classified {
  failure_class?: FailureClass | null;
  retried_after?: FailureClass | null;
}

/** Sentences on a failure's class, and on a second try. */
export function failureNotes({ failure_class, retried_after }: Classified): string[] {
  return [
    ...(failure_class && failure_class !== "unknown" ? [`Class: ${code(failure_class)}.`] : []),
    ...(retried_after ? [`Tried once more after a failure of class ${code(retried_after)}.`] : []),
  ];
}
