/** Remembers what a pure function gave for the keys most recently asked for. */
export class Memo<Value> {
  readonly #capacity: number;
  readonly #kept = new Map<string, { value: Value }>();

  constructor(capacity: number) {
    this.#capacity = capacity;
  }

  recall(key: string, compute: () => Value): Value {
    const entry = this.#kept.get(key) ?? { value: compute() };
    this.#kept.delete(key);
    this.#kept.set(key, entry);
    const [oldest] = this.#kept.keys();
    if (this.#kept.size > this.#capacity && oldest !== undefined) {
      this.#kept.delete(oldest);
    }
    return entry.value;
  }
}
