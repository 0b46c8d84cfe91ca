/** The address of a repository's page, or of one under it. */
export function pathIn(fullName: string, ...parts: (string | number)[]): string {
  return `/repos/${[...fullName.split("/"), ...parts].map(encodeURIComponent).join("/")}`;
}

/** Leaves out what is not set. */
export function withQuery(
  path: string,
  query: Record<string, string | number | undefined>,
): string {
  const set = Object.entries(query).filter(([, value]) => value !== undefined);
  const search = new URLSearchParams(
    set.map(([name, value]): [string, string] => [name, String(value)]),
  );
  return set.length === 0 ? path : `${path}?${search}`;
}
