import { UserError } from "../model/user-error.js";

/** A number that is counted from 1, typed as `12` or `#12`. `advice` is the refusal of anything else. */
export function serialNumber(typed: unknown, advice: string): number {
  const digits = /^#?(?<digits>[1-9]\d{0,8})$/.exec(String(typed).trim())?.groups?.digits;
  if (digits === undefined) {
    throw new UserError(advice);
  }
  return Number(digits);
}
