import type { Finding } from "../../model/doctor/report.js";
import { failed, ok, warning } from "./finding.js";

const ID = "server.reachable";

/** `addresses` has the public one first. */
export function reachFinding(addresses: string[], answering: string | null): Finding {
  const [wanted] = addresses;
  if (answering === null) {
    return failed(
      ID,
      `No server answers at ${addresses.join(" or ")}, so nothing is being judged.`,
      "Start `proofgate serve`. If it runs, check PROOFGATE_URL, and the proxy or tunnel.",
    );
  }
  // Some networks keep a machine from reaching its own public address.
  return answering === wanted
    ? ok(ID, `The server answers at ${answering}.`)
    : warning(
        ID,
        `The server answers at ${answering}, and from here not at ${wanted}.`,
        "Start the proxy or tunnel in front of it, or correct PROOFGATE_URL.",
      );
}
