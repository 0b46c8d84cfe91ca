/**
 * A concurrency group for a subject's next run. Slots are numbered from 1 for each head, so a new
 * head's runs cancel those of the head before, and runs of one head never cancel each other.
 */
export function freeGroup(subject: string, groupsInUse: ReadonlySet<string>): string {
  for (let slot = 1; ; slot += 1) {
    const group = `${subject.replace(":", "-")}-${slot}`;
    if (!groupsInUse.has(group)) {
      return group;
    }
  }
}
