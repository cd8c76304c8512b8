// The config of the project that the benchmarks run.
import { config } from "greenbar";

export default config({
  sources: { mysql: { env: "MYSQL_URL" }, sqlite: { env: "SQLITE_URL" } },
  // Under load this is full within seconds, so that any growth after that is not the cache's.
  cacheSize: { memoryMegabytes: 32 },
});
