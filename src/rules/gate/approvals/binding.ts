import type { BoundChange, Sameness } from "../../../model/gate/change.js";
import { quote } from "../words.js";

/** The parts of the present change that the trees don't show. */
export interface PresentChange {
  base_ref: string;
  plans_digest: string;
}

export interface Difference {
  /** False when the two merely can't be proven the same. */
  certain: boolean;
  /** Words that follow "because". */
  why: string;
}

/** How the change that someone spoke about differs from the present one; null when it is the same. */
export function differenceFrom(bound: BoundChange, present: PresentChange): Difference | null {
  if (bound.base_ref !== null && bound.base_ref !== present.base_ref) {
    const why = `the base branch changed from ${quote(bound.base_ref)} to ${quote(present.base_ref)}`;
    return { certain: true, why };
  }
  if (bound.sameness.kind === "differs") {
    return { certain: true, why: contentDifference(bound.sameness) };
  }
  if (bound.plans_digest !== null && bound.plans_digest !== present.plans_digest) {
    const why = "the linked units, or their objective, scope or acceptance, changed";
    return { certain: true, why };
  }
  if (bound.sameness.kind === "unknown" || bound.base_ref === null || bound.plans_digest === null) {
    return { certain: false, why: "it can't be proven that this is still the same change" };
  }
  return null;
}

function contentDifference({ cause, path }: Extract<Sameness, { kind: "differs" }>): string {
  const file = quote(path);
  return {
    content: `the content of ${file} changed`,
    mode: `the file mode of ${file} changed`,
    path_added: `the change now also touches ${file}`,
    path_dropped: `the change no longer touches ${file}`,
    base_changed_file: `the base branch changed ${file} too`,
  }[cause];
}
