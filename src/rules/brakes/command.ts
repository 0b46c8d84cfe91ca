export interface SwitchCommand {
  /** Null is the whole repository. */
  units: readonly number[] | null;
  reason: string | null;
}

const REPOSITORY = /^(?:repo|repository)(?:[\s:,.!]+|$)/i;
const ALL = /^(?:--)?(?:all|everything)(?:[\s:,.!]+|$)/i;

/**
 * What `/pause` or `/resume` means on a thread that is about these units. In doubt it pauses more
 * and resumes less: `/pause all agents` stops the repository, and `/resume all good` only the unit.
 */
export function readSwitchCommand(
  kind: "pause" | "resume",
  argument: string,
  units: readonly number[],
): SwitchCommand {
  const all = ALL.exec(argument)?.[0];
  const meansAll = kind === "pause" || all === argument;
  const word = REPOSITORY.exec(argument)?.[0] ?? (meansAll ? all : undefined);
  return {
    units: word === undefined && units.length > 0 ? units : null,
    reason: argument.slice(word?.length ?? 0) || null,
  };
}
