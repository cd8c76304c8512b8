// Written by `greenbar types`, for _margins.sql.
import type { SqlFile } from "greenbar";

declare const query: SqlFile<{
  category: "text";
  product: "text";
  units: "bigint";
  revenue: "decimal";
  margin: "decimal";
}>;
export default query;
