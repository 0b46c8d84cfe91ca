import { setFailed, setOutput } from "@actions/core";
import { messageOf } from "../src/model/user-error.js";
import { runStep } from "./step.js";

await runStep().catch((error: unknown) => {
  setOutput("status", "FAIL");
  setFailed(messageOf(error));
});
