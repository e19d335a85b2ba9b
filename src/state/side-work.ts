import { useLayoutEffect } from "react";
import { create } from "zustand";

/** How many parts of the playground that load on demand are out of date. The page is busy while any is. */
export const useSideWork = create<number>(() => 0);

export function useBusyWhile(busy: boolean): void {
  useLayoutEffect(() => {
    if (!busy) return;
    useSideWork.setState((count) => count + 1, true);
    return () => useSideWork.setState((count) => count - 1, true);
  }, [busy]);
}
