import type { Usage } from "../../../model/doctor/live.js";

/** With this many signs, a script's `--yes` is not enough. */
export const SIGNS_THAT_NEED_A_PERSON = 2;

export function signsOfRealWork({ stars, forks, open_pulls, commits }: Usage): string[] {
  const signs = [
    stars >= 3 && `${stars} stars`,
    forks >= 2 && `${forks} forks`,
    open_pulls >= 3 && `${open_pulls} open pull requests`,
    commits >= 100 && "100 commits or more",
  ];
  return signs.filter((sign) => sign !== false);
}
