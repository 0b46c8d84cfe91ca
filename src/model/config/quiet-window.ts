import { z } from "zod";
import { choice } from "../choice.js";

export const WEEKDAYS = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"] as const;

const FULL_NAME = /^(?:mon|tues|wednes|thurs|fri|satur|sun)day$/i;
const CLOCK_TIME = /^(?:(?:[01]?\d|2[0-3]):[0-5]\d|24:00)$/;

const weekday = z.preprocess(
  (day) => (typeof day === "string" && FULL_NAME.test(day) ? day.slice(0, 3) : day),
  choice(WEEKDAYS),
);

const clockTime = z
  .union([z.string(), z.number()])
  .transform(String)
  .refine((time) => CLOCK_TIME.test(time), 'is not a time of day; write one like "22:00"')
  .transform((time) => time.padStart(5, "0"));

export const quietWindowSchema = z
  .strictObject({
    days: z
      .union([
        z.array(weekday).min(1, "is empty; name the days, or remove the key for every day"),
        weekday.transform((only) => [only]),
      ])
      .prefault([...WEEKDAYS])
      .meta({ description: "The days on which it begins.", defaultDescription: "every day" }),
    from: clockTime
      .refine((time) => time !== "24:00", 'is the end of a day; write "00:00" for its start')
      .prefault("00:00")
      .describe("When it begins, in `timezone`."),
    to: clockTime
      .prefault("24:00")
      .describe("When it ends. A time that is not after `from` is on the next day."),
  })
  .meta({ title: "Quiet window" });

export type QuietWindow = z.output<typeof quietWindowSchema>;
