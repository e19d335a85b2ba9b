import { type RefObject, useLayoutEffect, useRef, useState } from "react";

/** Margins and gaps are written for type of this size. */
const USUAL_TEXT_PIXELS = 11.52;

/** `zoom` is how much larger than usual the element's type is. */
export type Size = { width: number; height: number; zoom: number };

/** An element's size in CSS pixels, from before its first paint onwards. */
export function useSize<T extends HTMLElement>(): [RefObject<T | null>, Size] {
  const ref = useRef<T>(null);
  const [size, setSize] = useState<Size>({ width: 0, height: 0, zoom: 1 });
  useLayoutEffect(() => {
    const element = ref.current!;
    const measure = (): void => {
      const { clientWidth: width, clientHeight: height } = element;
      const zoom = parseFloat(getComputedStyle(element).fontSize) / USUAL_TEXT_PIXELS || 1;
      setSize((old) =>
        old.width === width && old.height === height && old.zoom === zoom ? old : { width, height, zoom },
      );
    };
    measure();
    const observer = new ResizeObserver(measure);
    observer.observe(element);
    return () => observer.disconnect();
  }, []);
  return [ref, size];
}
