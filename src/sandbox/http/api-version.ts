/** Oldest first: a request that names none gets the oldest. */
export const API_VERSIONS = ["2022-11-28", "2026-03-10"] as const;

const REMOVED_IN_2026 = new Set(["merge_commit_sha", "assignee", "has_downloads"]);
const HAS_REMOVED_FIELD = new RegExp(`"(?:${[...REMOVED_IN_2026].join("|")})":`);

/** Routes write the oldest version's JSON. This takes out what a later version dropped. */
export function forVersion(version: string, path: string, json: string): string {
  const isVersioned = path !== "/graphql" && !path.startsWith("/app/hook/");
  if (version === API_VERSIONS[0] || !isVersioned || !HAS_REMOVED_FIELD.test(json)) {
    return json;
  }
  return JSON.stringify(JSON.parse(json), (key, value) =>
    REMOVED_IN_2026.has(key) ? undefined : value,
  );
}
