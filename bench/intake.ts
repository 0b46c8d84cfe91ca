import { strict as assert } from "node:assert";
import { sql } from "kysely";
import { CLI, figure, type Measurement, percentile, scaled } from "./harness.js";
import { countRows, type Store, withDatabase } from "./support/database.js";
import { type Burst, pushDeliveries, sendBurst, withIdleGitHub } from "./support/deliveries.js";
import { freePort, supportScript, withServer } from "./support/process.js";

/** The first round warms both servers up, and is not counted. */
const ROUNDS = 4;
const BURST = { connections: 32, count: scaled(10_000), ms: 2_500 };

export function measure(): Promise<Measurement[]> {
  return withIdleGitHub((env) =>
    withDatabase(async (store) => {
      const baseline = { args: [supportScript("empty-probot")], port: await freePort(), env };
      return withServer(baseline, async (probot) => {
        const args = [CLI, "serve", "--role", "web"];
        const own = { args, port: await freePort(), env: { ...env, DATABASE_URL: store.url } };
        return withServer(own, (app) => compare(store, app.port, probot.port));
      });
    }),
  );
}

async function compare({ db }: Store, appPort: number, probotPort: number): Promise<Measurement[]> {
  const next = pushDeliveries();
  const [own, empty]: [Burst[], Burst[]] = [[], []];
  for (let round = 0; round < ROUNDS; round += 1) {
    empty.push(await sendBurst(probotPort, next, BURST));
    own.push(await sendBurst(appPort, next, BURST));
  }

  const { rows } = await sql`
    select current_setting('fsync') as fsync, current_setting('synchronous_commit') as waits
  `.execute(db);
  assert.deepEqual(rows, [{ fsync: "on", waits: "on" }]);
  const answered = joined(own).latencies.length;
  assert.equal(await countRows(db, "deliveries"), answered);
  assert.equal(await countRows(db, "pushes"), answered);
  assert.equal(await countRows(db, "jobs"), answered + (await countRows(db, "repositories")));

  const [durable, bare] = [joined(own.slice(1)), joined(empty.slice(1))];
  return [
    {
      work: "Durable intake",
      value: rateOf(durable) / rateOf(bare),
      unit: "×",
      target: { atLeast: 0.4 },
      beside: `${figure(rateOf(durable))} deliveries a second; an empty Probot app ${figure(rateOf(bare))}`,
    },
    {
      work: "Its 99th percentile",
      value: percentile(durable.latencies, 0.99),
      unit: "ms",
      target: { atMost: 250 },
      beside: `an empty Probot app ${figure(percentile(bare.latencies, 0.99))} ms`,
    },
  ];
}

function joined(bursts: Burst[]): Burst {
  const ms = bursts.reduce((sum, burst) => sum + burst.ms, 0);
  return { ms, latencies: bursts.flatMap(({ latencies }) => latencies) };
}

function rateOf({ ms, latencies }: Burst): number {
  return (latencies.length / ms) * 1_000;
}
