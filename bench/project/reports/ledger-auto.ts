import { ledgerReport } from "./_ledger.ts";

export default ledgerReport({ auto: true });
