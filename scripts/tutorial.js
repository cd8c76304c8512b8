// Reads docs/tutorial.md, and does what its code blocks say. The tests follow it this way, and so does the gallery.
//
// A block whose first line is a comment with a path is a file to save. An `sh` block has commands. A `console` block has
// commands after `$`, each with what it must print, in which `…` stands for any text.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { root } from "./steps.js";

/** The commands that go on running until they are stopped. */
const SERVER = /greenbar dev|^node product/;
const WAIT_MILLISECONDS = 90_000;

/** A block's actions: `{ path, content }`, `{ command, output }`, or `{ text }` for a result that is only shown. */
function parseBlock(language, body) {
  if (language === "text") return [{ text: body }];
  if (language === "sh") return body.match(/.+/g).map((command) => ({ command }));
  if (language === "console") {
    const sessions = body.matchAll(/^\$ (.+)\n((?:(?!\$ ).*\n)*)/gm);
    return Array.from(sessions, ([, command, output]) => ({ command, output }));
  }
  const path = /^(?:\/\/|#) (\S+)\n/.exec(body)?.[1];
  if (!path) throw new Error(`A ${language} block of the tutorial does not start with its file's name:\n${body}`);
  return [{ path, content: body }];
}

/**
 * The page's sections that have code, as `{ title, actions }`. A title is given without its number.
 * `replacements` maps texts of the page, such as its ports, to those to use instead.
 */
export function readTutorial(replacements = {}) {
  const page = readFileSync(join(root, "docs/tutorial.md"), "utf8");
  const replace = (body) =>
    body.replace(/\w+/g, (word) => (Object.hasOwn(replacements, word) ? replacements[word] : word));
  const sections = page.split(/^## (?:\d+\. )?/m).map((section) => {
    const blocks = Array.from(section.matchAll(/^```(\w*)\n(.*?)^```/gms));
    return {
      title: section.slice(0, section.indexOf("\n")),
      actions: blocks.flatMap(([, language, body]) => parseBlock(language, replace(body))),
    };
  });
  return sections.filter(({ actions }) => actions.length > 0);
}

/** Whether an output is the one that the page shows. */
function isShownAs(output, shown) {
  const parts = shown.split(/^…\n|…/m).map((part) => part.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&"));
  return new RegExp(`^${parts.join(".*")}$`, "s").test(output.replaceAll("\r\n", "\n"));
}

/** The environment of a new terminal: without a database, and without what `npm run` says of this repository. */
function cleanEnvironment() {
  const isInherited = (name) =>
    /^(DATABASE_URL|SMTP_URL|GREENBAR_|FORCE_COLOR|INIT_CWD|npm_(?!config_)|npm_config_(local_prefix|user_agent))/.test(
      name,
    );
  return Object.fromEntries(Object.entries(process.env).filter(([name]) => !isInherited(name)));
}

/** A shell in a folder, which keeps the servers that it starts until it is closed. */
export class Terminal {
  #env;
  #servers = [];

  constructor(folder, env = {}) {
    this.folder = folder;
    // If Greenbar were not installed, npx must not fetch another package of that name.
    this.#env = { ...cleanEnvironment(), npm_config_yes: "false", npm_config_update_notifier: "false", ...env };
  }

  /** Does a section's actions in order. */
  async follow({ actions }) {
    for (const { path, content, command, output } of actions) {
      if (path) await this.#save(path, content);
      else if (command && SERVER.test(command)) await this.#serve(command, output);
      else if (command) await this.run(command, output);
    }
  }

  /** Throws if the command fails, or does not print what is `shown`. */
  async run(command, shown = "…") {
    const job = this.#spawn(command);
    const [code] = await job.closed;
    if (code !== 0) throw new Error(`"${command}" ended with code ${code}:\n${job.output}`);
    if (!isShownAs(job.output, shown))
      throw new Error(`"${command}" printed:\n${job.output}\nThe page shows:\n${shown}`);
  }

  /** Stops the servers as Ctrl+C would. */
  async close() {
    for (const { child, closed } of this.#servers.splice(0)) {
      if (child.exitCode === null) process.kill(-child.pid, "SIGINT");
      await closed;
    }
  }

  #spawn(command) {
    const options = { cwd: this.folder, env: this.#env, shell: true, detached: SERVER.test(command) };
    const child = spawn(command, { ...options, stdio: ["ignore", "pipe", "pipe"] });
    const job = { command, child, output: "", closed: once(child, "close") };
    for (const stream of [child.stdout, child.stderr]) {
      stream.setEncoding("utf8").on("data", (text) => {
        job.output += text;
      });
    }
    return job;
  }

  async #serve(command, shown) {
    const server = this.#spawn(command);
    this.#servers.push(server);
    await this.#waitFor(server, shown, () => isShownAs(server.output, shown));
  }

  /** Under `greenbar dev`, it waits until the portal has reloaded a file of the project. */
  async #save(path, content) {
    const portal = this.#servers.find(({ command }) => command.includes("greenbar dev"));
    const before = portal?.output.length;
    writeFileSync(join(this.folder, path), content);
    const isProjectFile = path === ".env" || path.endsWith(".ts");
    if (portal && isProjectFile)
      await this.#waitFor(portal, "Reloaded.", () => portal.output.includes("Reloaded.", before));
  }

  async #waitFor(server, awaited, isDone) {
    const deadline = Date.now() + WAIT_MILLISECONDS;
    while (!isDone()) {
      if (server.child.exitCode !== null || Date.now() > deadline)
        throw new Error(`"${server.command}" printed:\n${server.output}\nIt should have printed:\n${awaited}`);
      await sleep(50);
    }
  }
}
