import { useSyncExternalStore } from "react";

const never = () => () => undefined;

/** False on the server and until the page's script has taken over, when only plain controls work. */
export function useHydrated(): boolean {
  return useSyncExternalStore(
    never,
    () => true,
    () => false,
  );
}
