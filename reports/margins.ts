// Demo report: an analyst's SQL file as a report.
import { param, report } from "greenbar";
import margins from "./_margins.sql";

export default report({
  title: "Margins by product",
  description: "What each product earned. Its query is a plain SQL file.",
  category: "Catalogue",
})
  .params({ period: param.dateRange({ default: { from: "2025-01-01", to: "2025-12-31" } }) })
  .query(margins)
  .groupBy("category", { keepTogether: true })
  .table({
    product: {},
    units: { total: "sum" },
    revenue: { format: "currency", total: "sum" },
    margin: { format: "currency", total: "sum" },
  });
