import { create } from "zustand";

/** The place on the maps that the user points at, with both sides running from 0 to 1. All charts mark it. */
export const useCursor = create<{ place?: { u: number; v: number } }>(() => ({}));

export function setCursor(place: { u: number; v: number } | undefined): void {
  useCursor.setState({ place });
}
