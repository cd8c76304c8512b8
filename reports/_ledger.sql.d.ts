// Written by `greenbar types`, for _ledger.sql.
import type { SqlFile } from "greenbar";

declare const query: SqlFile<{
  code: "text";
  parent: "text";
  name: "text";
  scenario: "text";
  month: "date";
  amount: "decimal";
}>;
export default query;
