import { createHash } from "node:crypto";
import { z } from "zod";

const probability = z.number().min(0).max(1).default(0);

export const faultsSchema = z.strictObject({
  drop_webhooks: probability,
  duplicate_webhooks: probability,
  shuffle_webhooks: probability,
  fail_requests: probability,
  rate_limit: probability,
  too_quickly: probability,
  slow_diffs: probability,
  seed: z.union([z.number(), z.string()]).default(0),
});

type Settings = z.infer<typeof faultsSchema>;
type Fault = Exclude<keyof Settings, "seed">;

/** Seeded misbehaviour. Each fault has its own series, so that one does not shift another's. */
export class Faults {
  #settings: Settings = faultsSchema.parse({});
  readonly #draws = new Map<string, number>();

  set(settings: Settings): void {
    this.#settings = settings;
    this.#draws.clear();
  }

  strikes(fault: Fault): boolean {
    const chance = this.#settings[fault];
    return chance > 0 && this.draw(fault) < chance;
  }

  /** The next number of a series, from 0 up to 1. */
  draw(series: string): number {
    const index = this.#draws.get(series) ?? 0;
    this.#draws.set(series, index + 1);
    const hash = createHash("sha256").update(`${this.#settings.seed}/${series}/${index}`).digest();
    return hash.readUInt32BE() / 2 ** 32;
  }
}
