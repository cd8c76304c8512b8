import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Command, InvalidArgumentError } from "commander";
import { isGreenbarError } from "../errors.ts";
import { PACKAGE_ROOT } from "../package-root.ts";
import { stopSignal } from "./stop.ts";

function numberUpTo(most: number): (text: string) => number {
  return (text) => {
    if (!/^\d+$/.test(text) || Number(text) > most)
      throw new InvalidArgumentError(`It must be a whole number up to ${most}.`);
    return Number(text);
  };
}

const collect = (value: string, earlier: string[] = []) => [...earlier, value];

function program(stop: AbortSignal): Command {
  const { version, description } = JSON.parse(readFileSync(join(PACKAGE_ROOT, "package.json"), "utf8"));
  const greenbar = new Command("greenbar")
    .description(`${description}\nCommands act on the current folder.`)
    .version(version);
  greenbar
    .command("start")
    .description("start the portal")
    .option("--port <number>", "default: 3000, or the next that is free", numberUpTo(65_535))
    .option("--host <address>", "the address to listen on", "127.0.0.1")
    .action(async (flags) => (await import("./start.ts")).startCommand(flags, stop));
  greenbar
    .command("render")
    .description("write one report to a file")
    .argument("<id>", "the report's file name, without its extension")
    .requiredOption("--out <file>", "the file to write, or - for standard output")
    .option("--format <format>", "pdf, xlsx, csv, json, html, svg or png (default: the file's extension)")
    .option("--param <name=value>", "a parameter; repeat it for others, or for a list", collect)
    .option("--locale <locale>", "such as de or fr-CH")
    .option("--time-zone <zone>", "such as Europe/Berlin")
    .option("--on-error <mode>", "when a cell fails: fail, continue or collect")
    .option("--page <number>", "for svg and png: which page", numberUpTo(1e9))
    .option("--standard <name>", "for pdf: a-2b or ua-1")
    .option("--bands", "for json: add the laid-out bands")
    .option("--data", "for xlsx: the records alone, with filters")
    .option("--separator <separator>", "for csv: , ; | or tab")
    .option("--decimal <mark>", "for csv: . or ,")
    .option("--bom", "for csv: start with a byte-order mark")
    .option("--debug <folder>", "write the SQL there, and the Typst template with its data")
    .action(async (id, flags) => (await import("./render.ts")).renderCommand(id, flags, stop));
  return greenbar;
}

/** Runs the command line, and returns the exit code. */
export async function main(argv: readonly string[]): Promise<number> {
  const stop = stopSignal();
  try {
    await program(stop).parseAsync(argv);
    return 0;
  } catch (error) {
    if (stop.aborted) return 130;
    // Whatever was reading standard output has seen enough.
    if ((error as NodeJS.ErrnoException).code !== "EPIPE")
      console.error(isGreenbarError(error) ? error.message : error);
    return 1;
  }
}
