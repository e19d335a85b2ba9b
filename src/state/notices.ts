import { create } from "zustand";

/** Messages for the user, by topic. A newer one on a topic replaces the older. */
export const useNotices = create<Record<string, string | undefined>>(() => ({}));

export function setNotice(topic: string, message: string | undefined): void {
  useNotices.setState({ [topic]: message });
}
