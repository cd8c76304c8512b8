// The contender that makes the ledger's PDF with fluentreports.
import Report from "fluentreports";
import { ALIGNS, cellsOf, connect, FONTS, HEADERS, money, PAGE, queryText, WIDTHS } from "../ledger.js";

const band = (texts) =>
  texts.map((data, index) => ({ data, width: WIDTHS[index] - 1, align: ALIGNS[index] === "left" ? 1 : 3 }));

function totals(report, label) {
  const [, , , , net, gross] = band(["", "", "", "", money(report.totals.net), money(report.totals.gross)]);
  report.band([{ data: label, width: 351 }, net, gross], { fontBold: true });
}

/** With `builtInFont` it embeds no font and draws no stripes, which is its quickest. */
export function prepare({ builtInFont = false }) {
  const sql = connect();
  return {
    async write(rows, out) {
      const records = (await sql.unsafe(queryText(rows))).map((record) => ({
        ...record,
        net: Number(record.net),
        gross: Number(record.gross),
      }));
      let striped = false;
      const ledger = new Report(out, {
        paper: "A4",
        margins: PAGE.margin,
        font: builtInFont ? "Helvetica" : "Inter",
        fontSize: 9,
      })
        .registerFont("Inter", FONTS)
        .data(records)
        .pageHeader((report) => report.band(band(HEADERS), { fontBold: true }))
        .pageFooter((report) => report.pageNumber({ text: "Page {0} of {1}", footer: true, align: "right" }))
        .detail((report, record) => {
          striped = !striped && !builtInFont;
          report.band(band(cellsOf(record)), striped ? { fill: "#f0f6f1" } : {});
        })
        .sum("net")
        .sum("gross")
        .finalSummary((report) => totals(report, "Grand total"));
      ledger
        .groupBy("account")
        .sum("net")
        .sum("gross")
        .header((report, { account }) => report.print(account, { fontBold: true }))
        .footer((report, { account }) => totals(report, `Total ${account}`));
      await ledger.render();
    },
    close: () => sql.end(),
  };
}
