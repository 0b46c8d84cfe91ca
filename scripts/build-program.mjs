// Joins the command line's table and its libraries into one file. Loading them a module at a time
// takes longer than Node's own start. The commands stay apart, and load only when they are run.
import { dirname, posix, relative, resolve, sep } from "node:path";
import { build } from "esbuild";

const FOLDER = "src/cli";

/** An error is known by its class, so the commands must throw the one that is caught here. */
const SHARED = /\/user-error\.js$/;

const leaveCommands = {
  name: "leave-commands",
  setup(bundler) {
    bundler.onResolve({ filter: /^\./ }, ({ kind, path, importer }) => {
      if (kind !== "dynamic-import" && !SHARED.test(path)) {
        return undefined;
      }
      const fromHere = relative(FOLDER, resolve(dirname(importer), path));
      return { path: `./${fromHere.replaceAll(sep, posix.sep)}`, external: true };
    });
  },
};

await build({
  entryPoints: [`${FOLDER}/program.ts`],
  outfile: "dist/cli/program.js",
  bundle: true,
  format: "esm",
  platform: "node",
  target: "node20",
  logLevel: "warning",
  // The libraries are CommonJS, and require only Node's own modules.
  banner: { js: "const require = process.getBuiltinModule;" },
  plugins: [leaveCommands],
});
