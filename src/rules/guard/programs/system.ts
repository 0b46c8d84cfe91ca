import { isDisk } from "../paths/system.js";
import type { Invocation, Program } from "../shell/invocation.js";

/** `harms` tells whether this use of the program does damage. */
function damaging(what: string, harms: (call: Invocation) => boolean = () => true): Program {
  return (call) => {
    if (harms(call) && !call.parse().has("--help --version")) {
      call.stop("deletion", what);
    }
  };
}

const LISTS = /^(?:-l|--list|-p|--print|print|-n|--no-act|--dump)$/;

function changesDisk({ name, words }: Invocation): boolean {
  if (name === "wipefs") {
    return words.some((word) => /^-\w*[ao]|^--(?:all|offset)/.test(word));
  }
  return !words.some((word) => LISTS.test(word));
}

function killsAll({ words }: Invocation): boolean {
  const targets = words.length > 1 ? words.slice(1) : words;
  return words[0] !== "-0" && targets.some((target) => target === "1" || target === "-1");
}

function killsVital(call: Invocation): boolean {
  const args = call.parse({ valued: "-u -U --user -s --signal" });
  const isEveryProcess = args.has("-u -U --user") && args.operands.length === 0;
  return (
    isEveryProcess ||
    args.operands.some((name) => /^(?:\.\*?|init|systemd|launchd|sshd)$/.test(name))
  );
}

export const SYSTEM_TOOLS: Record<string, Program> = {
  "mkfs newfs mke2fs mkswap mkdosfs mkntfs": damaging("It formats a disk.", ({ words }) => {
    return (
      words.some((word) => isDisk(word) || word.startsWith("/dev/")) ||
      !words.some((word) => word.endsWith(".img"))
    );
  }),
  "fdisk sfdisk cfdisk gdisk sgdisk parted wipefs blkdiscard": damaging(
    "It rewrites a disk.",
    changesDisk,
  ),
  "lvremove vgremove pvremove": damaging("It removes a volume."),
  "shutdown reboot halt poweroff killall5": damaging(
    "It stops this machine.",
    ({ words }) => words[0] !== "-c",
  ),
  "init telinit": damaging("It stops this machine.", ({ words }) => /^[06]$/.test(words[0] ?? "")),
  kill: damaging("It ends every process.", killsAll),
  "pkill killall": damaging("It ends processes that this machine needs.", killsVital),
  crontab: damaging("It deletes every scheduled job.", (call) =>
    call.parse({ valued: "-u" }).has("-r"),
  ),
  "userdel deluser groupdel": damaging("It deletes an account."),
  "iptables ip6tables": damaging("It clears the firewall.", (call) =>
    call.parse().has("-F --flush"),
  ),
};
