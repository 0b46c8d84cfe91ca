/* A time is ISO 8601 text in UTC, so the order of two texts is the order of their times. */

export function timeAfter(time: string, ms: number): string {
  return new Date(Date.parse(time) + ms).toISOString();
}

export function timeBefore(time: string, ms: number): string {
  return timeAfter(time, -ms);
}

export function earliest(times: readonly (string | null)[]): string | null {
  return inOrder(times)[0] ?? null;
}

export function latest(times: readonly (string | null)[]): string | null {
  return inOrder(times).at(-1) ?? null;
}

function inOrder(times: readonly (string | null)[]): string[] {
  return times.filter((time) => time !== null).sort();
}
