// Makes a fresh clone ready: installs, builds and, with --browser, finds a Chromium for the tests.
import { run, succeeds, unlessDone } from "./steps.js";

const [major, minor] = process.versions.node.split(".").map(Number);
if (major < 20 || (major === 20 && minor < 19)) {
  console.error(`Greenbar needs Node 20.19 or later, and this is ${process.versions.node}.`);
  process.exit(1);
}

unlessDone("node_modules/.greenbar-stamp", ["package-lock.json"], () => {
  // npm names its own script to those that it runs. On Windows, the command `npm` could be started only through a shell.
  const npm = process.env.npm_execpath;
  if (!npm?.endsWith("npm-cli.js")) {
    console.error("A clone installs from npm's lockfile. Run `npm run setup`.");
    process.exit(1);
  }
  run(process.execPath, [npm, "install", "--include=dev", "--no-save", "--no-audit", "--no-fund"]);
});
await import("./build.js");

if (process.argv.includes("--browser")) {
  const { findChromium } = await import("./chromium.js");
  const attempts = [
    () => succeeds(process.execPath, ["node_modules/playwright/cli.js", "install", "chromium", "--no-shell"]),
    () =>
      process.getuid?.() === 0 && succeeds("apt-get", ["update"]) && succeeds("apt-get", ["install", "-y", "chromium"]),
  ];
  for (const attempt of attempts) if (!findChromium()) attempt();
  if (!findChromium()) {
    console.error("No Chromium that starts could be found or installed. Install one, or set CHROMIUM to its path.");
    process.exit(1);
  }
}
