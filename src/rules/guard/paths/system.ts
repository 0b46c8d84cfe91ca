import type { Place } from "./locate.js";

const SYSTEM_FOLDERS =
  /^(?:\/private)?\/(?:bin|boot|etc|lib\w*|sbin|sys|System|usr(?!\/local|\/src)|var\/lib|proc\/(?:sys|sysrq-trigger))(?:\/|$)/;
const DISK = /^\/dev\/(?:[shv]d[a-z]|xvd|nvme|mmcblk|r?disk|md\d|dm-|mapper\/|loop\d|mem$|kmem$)/;
/** What a person's shell and git rest on. */
const PERSONAL = /^\.(?:(?:ba|z)shrc|(?:bash_|z)?profile|zshenv|gitconfig|(?:bash|zsh)_history)$/;

export function isDisk(path: string): boolean {
  return DISK.test(path);
}

export function isSystem({ zone, path, inHome }: Place): boolean {
  return zone === "outside" && (isDisk(path) || (inHome === null && SYSTEM_FOLDERS.test(path)));
}

export function isPersonal({ inHome }: Place): boolean {
  return inHome !== null && PERSONAL.test(inHome);
}

/** Whoever writes here can log in, or lock the owner out. */
export function isLogin({ inHome }: Place): boolean {
  return (
    inHome !== null && /^\.(?:ssh\/(?!known_hosts|config$)|gnupg\/|aws\/credentials)/.test(inHome)
  );
}

/** Standard output, `/dev/null` and their kin, which are no files. */
export function isStream(path: string): boolean {
  return /^\/dev\/(?:null|zero|std(?:in|out|err)|tty|fd\/\d+|u?random)$/.test(path);
}
