/** Sums of dollars are compared in whole millionths, which binary fractions can't put out. */
export function exact(usd: number): number {
  return Math.round(usd * 1e6) / 1e6;
}

export function wholeCents(usd: number): number {
  return Math.floor(exact(usd * 100)) / 100;
}

/** A cost too small to show is still not zero. */
export function dollars(usd: number | null): string {
  if (usd === null) {
    return "unknown";
  }
  return usd > 0 && usd < 0.005 ? "under $0.01" : `$${usd.toFixed(2)}`;
}
