import { digestOf } from "../digest.js";
import type { Config } from "./schema.js";

const digests = new WeakMap<Config, string>();

/** A parsed configuration is never changed and serves many jobs, so it is digested once. */
export function configDigest(config: Config): string {
  const digest = digests.get(config) ?? digestOf(config);
  digests.set(config, digest);
  return digest;
}
