import type { Remark } from "../../model/agent/remark.js";
import type { Person } from "../../model/person.js";
import { canWrite } from "../access.js";
import type { Scope } from "../scope.js";

export function handsOn(remarks: readonly Remark[]): (Person | null)[] {
  return remarks.flatMap(({ author, editors }) => [author, ...editors]);
}

/** The ids of those among them who have write access now. No bot is one. */
export async function writerIds(
  scope: Scope,
  people: readonly (Person | null)[],
): Promise<Set<number>> {
  const writers = new Set<number>();
  for (const person of new Map(people.map((each) => [each?.id, each])).values()) {
    if (person !== null && (await canWrite(scope, person))) {
      writers.add(person.id);
    }
  }
  return writers;
}
