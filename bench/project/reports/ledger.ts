import { ledgerReport } from "./_ledger.ts";

export default ledgerReport({});
