import { execFileSync } from "node:child_process";
import { CLI, figure, inTurns, type Measurement } from "./harness.js";
import { BARE_ENV } from "./support/process.js";

export async function measure(): Promise<Measurement[]> {
  const { workMs, baselineMs } = await inTurns(
    41,
    () => execFileSync(process.execPath, [CLI, "--help"], { env: BARE_ENV }),
    () => execFileSync(process.execPath, ["--eval", ""], { env: BARE_ENV }),
  );
  return [
    {
      work: "`proofgate --help`",
      value: workMs / baselineMs,
      unit: "×",
      target: { atMost: 2 },
      beside: `${figure(workMs)} ms; Node starts in ${figure(baselineMs)} ms`,
    },
  ];
}
