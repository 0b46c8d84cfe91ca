/**
 * Whether some part of a JSON value has one of these numbers under one of these keys, and text beside
 * it. A bare reference, such as a dependency's number and state, has none.
 */
export function speaksOf(
  value: unknown,
  keys: readonly string[],
  numbers: readonly number[],
): boolean {
  if (typeof value !== "object" || value === null) {
    return false;
  }
  const parts = Object.entries(value);
  const isNamed = parts.some(([key, part]) => keys.includes(key) && numbers.includes(part));
  const hasText = parts.some(([, part]) => typeof part === "string");
  return (isNamed && hasText) || parts.some(([, part]) => speaksOf(part, keys, numbers));
}
