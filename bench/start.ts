import { execFileSync } from "node:child_process";
import { CLI, figure, inTurns, type Measurement } from "./harness.js";

export async function measure(): Promise<Measurement[]> {
  const { workMs, baselineMs } = await inTurns(
    15,
    () => execFileSync(process.execPath, [CLI, "--help"]),
    () => execFileSync(process.execPath, ["--eval", ""]),
  );
  return [
    {
      work: "`proofgate --help`",
      value: workMs / baselineMs,
      unit: "×",
      target: null,
      beside: `${figure(workMs)} ms; Node starts in ${figure(baselineMs)} ms`,
    },
  ];
}
