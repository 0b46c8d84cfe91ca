import fc from "fast-check";
import { expect, test } from "vitest";
import { dependencyCycles, unblockCounter } from "../../../src/rules/frontier/dependencies.js";
import { wavesOf } from "../../../src/rules/frontier/waves.js";

const graph = (edges: Record<number, number[]>) =>
  Object.entries(edges).map(([number, blocked_by]) => ({ number: Number(number), blocked_by }));

test.each<[Record<number, number[]>, number[][]]>([
  [{ 1: [2], 2: [3], 3: [] }, []],
  [{ 1: [2, 3], 2: [4], 3: [4], 4: [99] }, []],
  [{ 1: [1] }, [[1]]],
  [{ 1: [4], 2: [3], 3: [4], 4: [2] }, [[2, 3, 4]]],
  [
    { 1: [2], 2: [1], 5: [6], 6: [5, 1] },
    [
      [1, 2],
      [5, 6],
    ],
  ],
])("the cycles of %j", (edges, cycles) => {
  expect(dependencyCycles(graph(edges))).toEqual(cycles);
});

test("every named cycle is real, and one is named whenever units can't be put in order", () => {
  const graphs = fc.array(fc.uniqueArray(fc.nat(7), { maxLength: 2 }), {
    minLength: 8,
    maxLength: 8,
  });
  const holds = fc.property(graphs, (edges) => {
    const cycles = dependencyCycles(graph({ ...edges }));
    for (const cycle of cycles) {
      for (const [index, number] of cycle.entries()) {
        expect(edges[number]).toContain(cycle[(index + 1) % cycle.length]);
      }
    }
    let done: number[] = [];
    for (const _ of edges) {
      done = [...edges.keys()].filter((each) => edges[each].every((it) => done.includes(it)));
    }
    expect(cycles.length > 0).toBe(done.length < edges.length);
  });
  fc.assert(holds, { seed: 1, numRuns: 300 });
});

test("a long chain is counted through, and overflows no stack", () => {
  const chain = Array.from({ length: 20_000 }, (_, number) => ({
    number,
    blocked_by: [number + 1],
  }));
  expect(dependencyCycles(chain)).toEqual([]);
  expect(unblockCounter(chain)(20_000)).toBe(20_000);
});

test.each<[string[][], number[][]]>([
  [[["docs/**"], ["src/**"]], [[0, 1]]],
  [[["src/a/**"], ["src/ab/**"]], [[0, 1]]],
  [
    [["src"], ["src/a.ts"], ["docs/"]],
    [[0, 2], [1]],
  ],
  [
    [["./src/a.ts"], ["/src/*.ts"]],
    [[0], [1]],
  ],
  [
    [["*.md"], ["src/**"]],
    [[0], [1]],
  ],
  [
    [["src/**"], ["{src,docs}/x"]],
    [[0], [1]],
  ],
  [[["**"], []], [[0, 1]]],
])("the waves of %j", (scopes, waves) => {
  expect(wavesOf(scopes.map((globs, number) => ({ number, globs })))).toEqual(waves);
});
