import { useEffect, useMemo, useState } from "react";
import { setNotice } from "./notices.ts";
import { type Route, useRoute, writeAddress } from "./route.ts";

/** How a page keeps its state in a link. `read` gives a notice of what it could not use. */
export type LinkForm<T> = {
  noticeKey: Parameters<typeof setNotice>[0];
  read: (route: Route) => [value: T, notice?: string];
  write: (value: T) => string;
};

/** The state of the link that was opened, with the changes made on the page since. */
export function useLink<T>({ noticeKey, read, write }: LinkForm<T>): [T, (change: Partial<T>) => void] {
  const route = useRoute();
  const opened = useMemo(() => read(route), [read, route]);
  const [changed, setChanged] = useState({ from: opened, value: opened[0] });
  useEffect(() => {
    setNotice(noticeKey, opened[1]);
    return () => setNotice(noticeKey, undefined);
  }, [noticeKey, opened]);
  const value = changed.from === opened ? changed.value : opened[0];
  const change = (part: Partial<T>): void => {
    setChanged({ from: opened, value: { ...value, ...part } });
    writeAddress(write({ ...value, ...part }), "replace");
  };
  return [value, change];
}
