import { DESTROYS_DATA } from "../code/sql.js";
import { DOWNLOADED, SECRET } from "../marks.js";
import { baseName } from "../paths/spelling.js";
import type { Invocation, Program } from "../shell/invocation.js";
import { subshell } from "../shell/session.js";
import { transfersOf } from "./files.js";
import { judgeForgeCall } from "./forges.js";

const CURL_SENDS =
  "-d --data --data-binary --data-ascii --data-urlencode --json -F --form -H --header";
const CURL_VALUED = `${CURL_SENDS} --data-raw -o --output --output-dir -T --upload-file -X --request -u --user -A -e -b -c -w -m -x -K --config --max-time --retry --connect-timeout --proto --url --cert --key --cacert -E`;
/** A whole index of Elasticsearch or OpenSearch, on their usual port. */
const SEARCH_INDEX = /:9200\/[^/]+\/?$/;

function savedName(url: string): string {
  return baseName(url.split(/[?#]/, 1).join(""));
}

function curl(call: Invocation): void {
  const args = call.parse({ valued: CURL_VALUED });
  const urls = [...args.operands, ...args.values("--url")];
  const sent = args.values(`${CURL_SENDS} --data-raw`);
  const attached = sent.flatMap(
    (value) => /^(?:[\w.-]*=)?[@<](?<file>[^;]+)/.exec(value)?.groups?.file ?? [],
  );
  const local = urls.flatMap((url) => /^file:\/\/(?<file>.+)/.exec(url)?.groups?.file ?? []);
  call.read([...attached, ...local, ...args.values("-T --upload-file")]);
  if (attached.includes("-") && call.stdin?.includes(SECRET)) {
    call.stop("secrets", "It sends a credential to another machine.");
  }

  const saved = [
    ...args.values("-o --output"),
    ...(args.has("-O --remote-name") ? urls.map(savedName) : []),
  ];
  call.workIn(args.value("--output-dir"));
  call.write(saved, DOWNLOADED);
  call.output = saved.some((file) => file !== "-" && file !== "/dev/stdout") ? "" : DOWNLOADED;
  const method =
    args.value("-X --request") ?? (args.has("-d --data --data-raw --json") ? "POST" : "GET");
  for (const url of urls.filter((each) => /github|gitlab|\/api\/v[34]\//.test(each))) {
    judgeForgeCall(call, { method, route: url, body: sent.join(" ") });
  }
  if (method.toUpperCase() === "DELETE" && urls.some((url) => SEARCH_INDEX.test(url))) {
    call.stop("deletion", DESTROYS_DATA);
  }
}

function wget(call: Invocation): void {
  const args = call.parse({
    valued: "-O --output-document -P --directory-prefix -o --header --post-file --body-file -T -t",
  });
  call.read(args.values("--post-file --body-file"));
  const named = args.values("-O --output-document");
  call.workIn(args.value("-P --directory-prefix"));
  const saved = named.length > 0 ? named : args.operands.map(savedName);
  call.write(args.has("--spider") ? [] : saved, DOWNLOADED);
  call.output = named.includes("-") || named.includes("/dev/stdout") ? DOWNLOADED : "";
}

function httpie(call: Invocation): void {
  call.read(call.words.flatMap((word) => /@(?<file>[~./].*)$/.exec(word)?.groups?.file ?? []));
  call.output = DOWNLOADED;
}

function netcat(call: Invocation): void {
  if (call.words.some((word) => /^(?:-[ec]|--(?:sh-)?exec|exec:.*)$/i.test(word))) {
    call.stop("remote-code", "It hands a shell to whoever is at the other end.");
  }
  call.output = DOWNLOADED;
}

/** Another machine's files are no less worth keeping, so its command is judged as if it ran here. */
function ssh(call: Invocation): void {
  const syntax = {
    valued: "-i -p -l -o -F -L -R -D -J -b -c -E -e -m -O -S -W",
    stopsAtOperand: true,
  };
  const afterHost = call.parse(syntax).operands.slice(1);
  const command = call.parse(syntax, afterHost).operands.join(" ");
  call.output = call.startScript(
    command || (call.stdin ?? ""),
    subshell(call.shell),
    command ? call.stdin : null,
  );
}

function isRemote(path: string): boolean {
  return /^[^/]+:/.test(path);
}

/** Mirroring into one folder of a server is how sites are deployed. Its root or a home is not that. */
function isDeployment(target: string): boolean {
  return isRemote(target) && !/:~?\/?$/.test(target);
}

function remoteCopy(call: Invocation): void {
  const valued =
    call.name === "scp"
      ? "-i -P -o -F -J -l"
      : "-e --rsh --exclude --include --exclude-from -f --filter";
  const args = call.parse({ valued });
  if (args.has("--dry-run") || (call.name === "rsync" && args.has("-n"))) {
    return;
  }
  const last = args.operands.at(-1) ?? "";
  for (const { source, target } of transfersOf(call, args)) {
    call.read([source.replace(/^[^/]+:/, "")], true);
    // A trailing slash means the folder's contents.
    call.write(isRemote(last) ? [] : [source.endsWith("/") ? last : target]);
  }
  call.delete(args.has("--remove-source-files") ? args.operands.slice(0, -1) : [], true);
  if (call.words.some((word) => word.startsWith("--del")) && !isDeployment(last)) {
    call.delete([`${last.replace(/^[^/]+:/, "/")}/*`], true);
  }
}

function openssl(call: Invocation): void {
  const args = call.parse({ valued: "-in -out -keyout -key -inkey", singleDash: true });
  const showsNoKey =
    ["x509", "req", "verify", "dgst", "crl"].includes(call.words[0] ?? "") || args.has("-pubout");
  call.read(showsNoKey ? [] : args.values("-in"));
  call.write(args.values("-out -keyout"));
}

export const NETWORK: Record<string, Program> = {
  curl,
  "wget wget2 aria2c": wget,
  "http https xh fetch lynx iwr irm Invoke-WebRequest Invoke-RestMethod": httpie,
  "nc ncat netcat socat": netcat,
  ssh,
  "scp rsync": remoteCopy,
  openssl,
  // They use a key, or make one, and never show it.
  "ssh-add ssh-keygen ssh-copy-id ssh-keyscan keytool mkcert": () => undefined,
};
