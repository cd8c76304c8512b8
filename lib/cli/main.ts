// The `greenbar` command line: its commands, flags and help. Each command's code is imported only when it is run.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Command, InvalidArgumentError, Option } from "commander";
import { Diagnostics } from "../define/diagnostics.ts";
import { isGreenbarError } from "../errors/greenbar-error.ts";
import { PACKAGE_ROOT } from "../paths/package-root.ts";
import { isViewKey, readView, type ViewOptions } from "../paths/view-keys.ts";
import { readDotEnv } from "../project/dot-env.ts";
import { stopSignal } from "./stop.ts";

function numberUpTo(max: number): (text: string) => number {
  return (text) => {
    if (!/^\d+$/.test(text) || Number(text) > max)
      throw new InvalidArgumentError(`It must be a whole number up to ${max}.`);
    return Number(text);
  };
}

const collect = (value: string, earlier: string[] = []) => [...earlier, value];

const examples = (...lines: string[]) => `\nExamples:\n${lines.map((line) => `  greenbar ${line}`).join("\n")}`;

const EXIT_CODES = `

Exit codes:
  0    done
  1    failed, or wrongly called; the reason is on standard error
  130  interrupted`;

function addRightsOptions(command: Command): Command {
  return command
    .option("--role <role>", "a role of the user; repeat it for others", collect)
    .option("--attribute <name=value>", "an attribute of the user; repeat it for others", collect);
}

function addProjectCommands(greenbar: Command, stop: AbortSignal): void {
  greenbar
    .command("init")
    .description("make this folder a project, with a first report; it overwrites nothing")
    .argument("[url]", "a postgres://, mysql:// or file: URL (default: DATABASE_URL; without either, the demo)")
    .option("--demo", "set up the demo, even though DATABASE_URL is set")
    .addHelpText("after", examples("init postgres://user:password@host/database", "init file:shop.db", "init --demo"))
    .action(async (url, flags) => (await import("./init.ts")).initCommand(url, flags, stop));
  greenbar
    .command("schema")
    .description("refresh schema.ts from the database; it changes no other file")
    .option("--source <name>", "one of the config's sources (default: the database in DATABASE_URL)")
    .option("--out <file>", "the file to write (default: schema.ts, or schema-NAME.ts for a source)")
    .addOption(new Option("--check", "write nothing, and fail if the file is out of date").conflicts("force"))
    .option("--force", "overwrite a file that was written or added to by hand")
    .addHelpText("after", examples("schema", "schema --check", "schema --source warehouse --out db/warehouse.ts"))
    .action(async (flags) => (await import("./schema.ts")).schemaCommand(flags, stop));
  greenbar
    .command("check")
    .description("check the reports, and their queries against the database; it reads no rows")
    .argument("[ids...]", "default: all")
    .option("--offline", "check the definitions only")
    .addHelpText("after", examples("check", "check sales invoices", "check --offline"))
    .action(async (ids, flags) => (await import("./check.ts")).checkCommand(ids, flags, stop));
  greenbar
    .command("types")
    .description("write a type declaration beside each SQL file; it reads no rows")
    .action(async () => (await import("./types.ts")).typesCommand(stop));
  greenbar
    .command("list")
    .description("list the reports, with their roles and parameters")
    .option("--json", "for other programs")
    .addHelpText("after", examples("list", "list --json"))
    .action(async (flags) => (await import("./list.ts")).listCommand(flags));
}

function addServerCommands(greenbar: Command, stop: AbortSignal): void {
  const addPortalCommand = (name: string, description: string) =>
    greenbar
      .command(name)
      .description(description)
      .option("--port <number>", "default: 3000, or the next that is free", numberUpTo(65_535))
      .option("--host <address>", "the address to listen on", "127.0.0.1")
      .option("--no-worker", "leave schedules and exports to greenbar worker")
      .addHelpText("after", examples(name, `${name} --host 0.0.0.0 --port 8080`))
      .action(async (flags) => (await import("./start.ts")).startCommand({ ...flags, dev: name === "dev" }, stop));
  addPortalCommand("dev", "start the portal, and show each saved change in the browser");
  addPortalCommand("start", "start the portal");
  greenbar
    .command("worker")
    .description("do schedules, mail and exports, for the portals that share its portal database")
    .action(async () => (await import("./worker.ts")).workerCommand(stop));
}

function parseViewKeys(text: string): ViewOptions | undefined {
  const query = new URLSearchParams(text);
  const stray = [...query.keys()].find((key) => !isViewKey(key));
  if (stray !== undefined) throw new InvalidArgumentError(`"${stray}" is no key of a view, such as _rows or _only.`);
  return readView(query);
}

function addRenderCommand(greenbar: Command, stop: AbortSignal): void {
  addRightsOptions(greenbar.command("render"))
    .description("write one report to a file")
    .argument("<id>", "the report's file name, without its extension")
    // Not a requiredOption: commander would miss it before it suggests it for a misspelt one.
    .option("--out <file>", "the file to write, or - for standard output (required)")
    .option(
      "--format <format>",
      "pdf, xlsx, docx, csv, json, html, svg, png or one of the project's (default: the file's extension)",
    )
    .option("--param <name=value>", "a parameter; repeat it for others, or for a list", collect)
    .option("--locale <locale>", "such as de or fr-CH")
    .option("--time-zone <zone>", "such as Europe/Berlin")
    .option("--paper <size>", "a4 or letter")
    .option("--orientation <orientation>", "portrait or landscape")
    .option("--theme <name>", "one of the config's themes")
    .option("--view <keys>", "a summary or filters, as in an address: _rows=country&_figures=sum:total", parseViewKeys)
    .option("--on-error <mode>", "when a cell fails: fail, continue or collect")
    .option("--page <number>", "for svg and png: which page", numberUpTo(1e9))
    .option("--standard <name>", "for pdf: a-2b, a-2a, a-3b or ua-1")
    .option("--bands", "for json: add the laid-out bands")
    .option("--data", "for xlsx: the records alone, with filters")
    .option("--separator <separator>", "for csv: , ; | or tab")
    .option("--decimal <mark>", "for csv: . or ,")
    .option("--bom", "for csv: start with a byte-order mark")
    .option("--burst", "write a ZIP, with a file for each outermost group")
    .option("--debug <folder>", "write the SQL there, and the Typst template with its data")
    .addHelpText(
      "after",
      examples(
        "render sales --out sales.pdf --param from=2025-01-01",
        "render sales --format csv --out - --role sales --attribute country=Canada",
      ),
    )
    .action(async (id, flags) => (await import("./render.ts")).renderCommand(id, flags, stop));
}

function addAccountCommands(greenbar: Command): void {
  const accounts = () => import("./accounts.ts");
  const password = ["--password-stdin", "read the password from standard input"] as const;
  const user = greenbar
    .command("user")
    .description("manage the portal's users")
    .addHelpText(
      "after",
      examples("user add you@example.com --role admin --password-stdin", "user set you@example.com --disable"),
    );
  addRightsOptions(user.command("add <email>"))
    .description("add a user")
    .option(...password)
    .action(async (email, flags) => (await accounts()).addUser(email, flags));
  addRightsOptions(user.command("set <email>"))
    .description("change a user; the roles or attributes given replace all of theirs")
    .option("--no-role", "take all roles away")
    .option("--no-attribute", "take all attributes away")
    .option(...password)
    .addOption(new Option("--disable", "turn the user away from the next request on").conflicts("enable"))
    .option("--enable", "let the user in again")
    .action(async (email, flags) => (await accounts()).changeUser(email, flags));
  user
    .command("unlock <email>")
    .description("let a user try again after too many wrong passwords or codes")
    .action(async (email) => (await accounts()).unlockUser(email));
  user
    .command("invite <email>")
    .description("mail a link to a user who has no password yet; without SMTP_URL, print it")
    .action(async (email) => (await accounts()).inviteUser(email));
  user
    .command("delete <email>")
    .description("delete a user with their tokens, history and snapshots; the audit is kept")
    .option("--schedules-to <email>", "who gets their schedules, paused until accepted")
    .action(async (email, flags) => (await accounts()).removeUser(email, flags));
  user
    .command("list")
    .description("list the users")
    .action(async () => (await accounts()).listUsers());
  const token = greenbar
    .command("token")
    .description("manage API tokens")
    .addHelpText("after", examples("token create you@example.com --days 90"));
  token
    .command("create <email>")
    .description("print a new token for a user")
    .option("--name <name>", "what it is for", "command line")
    .option("--days <number>", "the days until it expires (default: never)", numberUpTo(36_500))
    .action(async (email, flags) => (await accounts()).createToken(email, flags));
  token
    .command("list <email>")
    .description("list a user's tokens")
    .action(async (email) => (await accounts()).listTokens(email));
  token
    .command("revoke <id>")
    .description("revoke a token")
    .action(async (id) => (await accounts()).revokeToken(id));
}

function addSecondFactorCommands(greenbar: Command): void {
  const accounts = () => import("./accounts.ts");
  const secondFactor = greenbar
    .command("second-factor")
    .description("require or reset users' authenticator apps")
    .addHelpText("after", examples("second-factor require --all", "second-factor reset you@example.com"));
  secondFactor
    .command("require [email]")
    .description("sign out those who have none; they set one up at their next sign-in")
    .option("--all", "of everyone who signs in with a password")
    .option("--off", "make it optional again")
    .action(async (email, flags) => (await accounts()).requireSecondFactor(email, flags));
  secondFactor
    .command("reset <email>")
    .description("forget a user's app and recovery codes, and end their sessions")
    .action(async (email) => (await accounts()).resetSecondFactor(email));
}

function addBackupCommands(greenbar: Command, stop: AbortSignal): void {
  greenbar
    .command("backup")
    .description("write the portal database and the generated secrets to a file; the portal may be running")
    .argument("<file>", "the file to write")
    .addHelpText("after", examples("backup /srv/backups/portal.backup"))
    .action(async (file) => (await import("./backup.ts")).backupCommand(file, stop));
  greenbar
    .command("restore")
    .description("replace the portal database and the generated secrets with a backup; the portal may be running")
    .argument("<file>", "a file that greenbar backup wrote")
    .option("--no-safety-copy", "do not back up what it replaces to .greenbar/ first")
    .addHelpText("after", examples("restore /srv/backups/portal.backup"))
    .action(async (file, flags) => (await import("./backup.ts")).restoreCommand(file, flags, stop));
}

function buildProgram(stop: AbortSignal): Command {
  const { version, description } = JSON.parse(readFileSync(join(PACKAGE_ROOT, "package.json"), "utf8"));
  const greenbar = new Command("greenbar")
    .description(`${description}\nCommands act on the current folder.`)
    .version(version)
    .hook("preAction", () => {
      // Only warnings are shown here. If the file cannot be read, the command reports that with the project's other
      // errors.
      for (const warning of readDotEnv(".", new Diagnostics(".env")).warnings) console.error(`Warning: ${warning}`);
    })
    .showHelpAfterError("Add --help to see what it takes.")
    .addHelpText(
      "after",
      examples("init postgres://user:password@host/database", "start", "render sales --out sales.pdf", "help render") +
        EXIT_CODES,
    );
  addProjectCommands(greenbar, stop);
  addServerCommands(greenbar, stop);
  addRenderCommand(greenbar, stop);
  addAccountCommands(greenbar);
  addSecondFactorCommands(greenbar);
  addBackupCommands(greenbar, stop);
  return greenbar;
}

/** Runs the command line, and returns the exit code. */
export async function main(argv: readonly string[]): Promise<number> {
  const stop = stopSignal();
  try {
    await buildProgram(stop).parseAsync(argv);
    return 0;
  } catch (error) {
    if (stop.aborted) return 130;
    // A closed pipe, as after `| head`, needs no message.
    if ((error as NodeJS.ErrnoException).code !== "EPIPE")
      console.error(isGreenbarError(error) ? error.message : error);
    return 1;
  }
}
