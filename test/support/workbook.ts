// Reads an Excel file back in a test, with ExcelJS or with LibreOffice.
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import ExcelJS from "exceljs";
import { writeFiles } from "./folder.ts";

const withoutStyles = (value) => value?.richText?.map(({ text }) => text).join("") ?? value;

export async function readWorkbook(bytes) {
  const { worksheets } = await new ExcelJS.Workbook().xlsx.load(bytes);
  const [sheet] = worksheets;
  const rows = sheet
    .getSheetValues()
    .slice(1)
    .map((row = []) => row.slice(1).map(withoutStyles));
  return { sheet, rows, row: (label) => rows.find((row) => row.includes(label)) };
}

export const hasLibreOffice = spawnSync("soffice", ["--version"]).status === 0;

const ALWAYS_RECALCULATE = `<?xml version="1.0"?><oor:items xmlns:oor="http://openoffice.org/2001/registry">
<item oor:path="/org.openoffice.Office.Calc/Formula/Load"><prop oor:name="OOXMLRecalcMode" oor:op="fuse"><value>0</value></prop></item></oor:items>`;

/** The rows as LibreOffice shows them, after it has worked out every formula anew. */
export function shownByLibreOffice(bytes) {
  return allShownByLibreOffice([bytes])[0];
}

/** The same for several workbooks, in one run of LibreOffice. */
export function allShownByLibreOffice(workbooks) {
  const folder = mkdtempSync(join(tmpdir(), "greenbar-office-"));
  try {
    writeFiles(folder, { "profile/user/registrymodifications.xcu": ALWAYS_RECALCULATE });
    for (const [index, bytes] of workbooks.entries()) writeFileSync(join(folder, `${index}.xlsx`), bytes);
    const convert = [
      "--headless",
      "--convert-to",
      "csv:Text - txt - csv (StarCalc):124,,76,1,,0,false,true,true",
      ...workbooks.map((_, index) => `${index}.xlsx`),
    ];
    execFileSync("soffice", [`-env:UserInstallation=${pathToFileURL(join(folder, "profile"))}`, ...convert], {
      cwd: folder,
      env: { PATH: process.env.PATH, HOME: folder, LANG: "en_US.UTF-8" },
      stdio: "pipe",
    });
    return workbooks.map((_, index) =>
      readFileSync(join(folder, `${index}.csv`), "utf8")
        .trimEnd()
        .split("\n")
        .map((line) => line.split("|").filter(Boolean).join("|")),
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}
