import type { KeyboardEvent, PointerEvent, ReactElement, ReactNode } from "react";
import { useSize } from "./use-size.ts";

export type Margin = { top: number; right: number; bottom: number; left: number };

/** The area inside the axes. Its origin is the top left corner. */
export type Frame = { width: number; height: number; margin: Margin; zoom: number };

/** A place in the frame: `u` runs from 0 to 1 across, and `v` from 0 to 1 upwards. */
export type Place = { u: number; v: number };

export type Pointing<At> = {
  /** The pointer moved to a place, or left. */
  onPoint?: (at: At | undefined) => void;
  /** The pointer is down at a place. */
  onDrag?: (at: At) => void;
  /** A click or tap. */
  onPick?: (at: At) => void;
  /** An arrow key, as −1, 0 or 1 along each axis; five times that with Shift. It makes the plot a tab stop. */
  onStep?: (across: number, up: number) => void;
  onEnter?: () => void;
};

export type PlotProps = Pointing<Place> & {
  /** The text alternative, which gives the finding. */
  description: string;
  margin?: Partial<Margin>;
  /** Set where the plot holds controls of its own. */
  interactive?: boolean;
  /** Drawn under the SVG, filling the frame. */
  backdrop?: ReactNode;
  children: (frame: Frame) => ReactNode;
};

const USUAL_MARGIN: Margin = { top: 8, right: 10, bottom: 34, left: 50 };
const ARROWS: Record<string, [number, number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowDown: [0, -1],
  ArrowUp: [0, 1],
};

/** An SVG that fills its parent and follows the pointer and the keys. A picture with axes uses `Chart`, over this. */
export function Plot(props: PlotProps): ReactElement {
  const { description, interactive, backdrop, children, onPoint, onDrag, onPick, onStep, onEnter } = props;
  const [ref, size] = useSize<HTMLDivElement>();
  const { zoom } = size;
  const wanted = Object.entries({ ...USUAL_MARGIN, ...props.margin });
  const margin = Object.fromEntries(wanted.map(([side, room]) => [side, Math.round(room * zoom)])) as Margin;
  const width = size.width - margin.left - margin.right;
  const height = size.height - margin.top - margin.bottom;

  const placeOf = ({ clientX, clientY }: { clientX: number; clientY: number }): Place => {
    const box = ref.current!.getBoundingClientRect();
    const within = (share: number): number => Math.min(1, Math.max(0, share));
    return {
      u: within((clientX - box.left - margin.left) / width),
      v: within(1 - (clientY - box.top - margin.top) / height),
    };
  };
  const follow = (event: PointerEvent<SVGSVGElement>): void => {
    onPoint?.(placeOf(event));
    if (event.currentTarget.hasPointerCapture(event.pointerId)) onDrag?.(placeOf(event));
  };
  const press = (event: PointerEvent<SVGSVGElement>): void => {
    if (onDrag && event.button === 0) event.currentTarget.setPointerCapture(event.pointerId);
    // A finger that comes down may be about to scroll, so it drags only once it moves.
    if (event.pointerType === "touch") onPoint?.(placeOf(event));
    else follow(event);
  };
  const type = (event: KeyboardEvent): void => {
    if (event.key === "Enter") onEnter?.();
    if (!onStep || !(event.key in ARROWS) || event.altKey || event.metaKey) return;
    event.preventDefault();
    event.stopPropagation();
    const [across, up] = ARROWS[event.key].map((step) => (event.shiftKey ? 5 * step : step));
    onStep(across, up);
  };

  return (
    <div ref={ref} className="plot">
      {width > 0 && height > 0 && (
        <>
          {backdrop && (
            <div className="backdrop" style={{ left: margin.left, top: margin.top, width, height }}>
              {backdrop}
            </div>
          )}
          {/* oxlint-disable-next-line jsx-a11y/no-static-element-interactions -- it has a role, which the rule cannot see. */}
          <svg
            width={size.width}
            height={size.height}
            role={interactive ? "group" : "img"}
            aria-label={description}
            tabIndex={onStep ? 0 : undefined}
            data-drags={onDrag ? "" : undefined}
            onPointerDown={press}
            onPointerMove={follow}
            onPointerLeave={({ pointerType }) => pointerType !== "touch" && onPoint?.(undefined)}
            onClick={(event) => (onPick ?? onDrag)?.(placeOf(event))}
            onBlur={() => onPoint?.(undefined)}
            onKeyDown={type}
          >
            <g transform={`translate(${margin.left} ${margin.top})`}>
              {children({ width, height, margin, zoom })}
            </g>
          </svg>
        </>
      )}
    </div>
  );
}
