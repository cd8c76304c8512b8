// Turns Ctrl-C and the system's signals into an AbortSignal, so that a command can clean up before it exits.
import { processExists } from "../store/embedded/processes.ts";

/** SIGBREAK is Ctrl-Break on Windows. */
const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK"];

/** Aborts when the user or the system asks the program to stop. Asking again does not cut the clean-up short. */
export function stopSignal(): AbortSignal {
  const controller = new AbortController();
  for (const signal of SIGNALS) process.on(signal, () => controller.abort());
  // npm cannot pass on a kill -9, and a portal left behind would keep its port.
  if (process.env.npm_lifecycle_event && process.ppid > 0) {
    const parent = process.ppid;
    const abortIfOrphaned = () => {
      // Windows gives an orphan no new parent.
      if (process.ppid !== parent || !processExists(parent)) controller.abort();
    };
    setInterval(abortIfOrphaned, 250).unref();
  }
  return controller.signal;
}
