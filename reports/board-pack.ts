// Demo pack: three of the other reports as one document, with a cover, contents and running page numbers.
import { pack, param } from "greenbar";
import managementSummary from "./management-summary.ts";
import profitAndLoss from "./profit-and-loss.ts";
import salesRanking from "./sales-ranking.ts";

export default pack({
  title: "Board pack",
  description: "Key figures, profit and loss, and the largest customers.",
  category: "Finance",
  cover: true,
  contents: true,
})
  .params({ period: param.dateRange({ default: { from: "2025-04-01", to: "2025-12-31" } }) })
  .add(managementSummary, ({ params }) => ({ period: params.period }))
  .add(profitAndLoss, ({ params }) => ({ period: params.period }))
  .add(salesRanking, ({ params }) => ({ period: params.period, countries: 3 }));
