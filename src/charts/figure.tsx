import { type CSSProperties, type ReactElement, type ReactNode, useEffect, useRef, useState } from "react";
import type { ExportFormat, ExportOptions } from "./export.ts";
import { Legend } from "./legend.tsx";
import "./charts.css";

const FORMATS: Record<ExportFormat, string> = {
  svg: "Picture (SVG)",
  png: "Picture (PNG)",
  csv: "Numbers (CSV)",
};

/** A quick update passes unmarked, so that nothing blinks. */
const FADE_AFTER_MS = 700;

export type FigureProps = Partial<ExportOptions> & {
  /** Names its files, and its `data-figure` attribute. */
  name: string;
  /** Says what to see. */
  title: ReactNode;
  /** Says what is drawn, and which kind of band it has. */
  subtitle?: ReactNode;
  /** Its numbers belong to earlier settings. */
  stale?: boolean;
  className?: string;
  /** Of the picture. Default: the `--figure-height` of an ancestor. */
  height?: string;
  /** Set where the page shows the legend once for several figures. An export still has it. */
  sharesLegend?: boolean;
  children?: ReactNode;
  /** Controls and extras under the picture, which an export leaves out. */
  footer?: ReactNode;
};

/** A chart with its caption. Given `rows`, its numbers with a header first, it can be exported. */
export function Figure(props: FigureProps): ReactElement {
  const { name, title, subtitle, stale, className = "", height, children, footer, rows, legend } = props;
  const key = legend && !props.sharesLegend && <Legend items={legend} />;
  const figure = useRef<HTMLElement>(null);
  // A delayed CSS transition would cost a new layer for each figure at every slider move.
  useEffect(() => {
    if (!stale) return undefined;
    const { dataset } = figure.current!;
    const timer = setTimeout(() => (dataset.faded = ""), FADE_AFTER_MS);
    return () => {
      clearTimeout(timer);
      delete dataset.faded;
    };
  }, [stale]);
  const save = async (format: ExportFormat): Promise<void> => {
    // Fetched on first use, to keep it out of the first screen.
    const { exportFigure } = await import("./export.ts");
    await exportFigure(figure.current!, format, { name, rows: rows!, legend });
  };
  return (
    <figure
      ref={figure}
      className={`figure ${className}`}
      style={{ "--figure-height": height } as CSSProperties}
      data-figure={name}
      data-stale={stale || undefined}
    >
      <figcaption>
        <strong>{title}</strong> <span>{subtitle}</span>
      </figcaption>
      {rows && <ExportMenu name={name} onExport={save} />}
      <div className="figure-body">{children}</div>
      {(key || footer) && (
        <div className="figure-footer">
          {key}
          {footer}
        </div>
      )}
    </figure>
  );
}

type ExportMenuProps = { name: string; onExport: (format: ExportFormat) => void };

function ExportMenu({ name, onExport }: ExportMenuProps): ReactElement {
  const [open, setOpen] = useState(false);
  const opener = useRef<HTMLButtonElement>(null);
  const close = (): void => {
    setOpen(false);
    opener.current!.focus();
  };
  return (
    <div
      className="export"
      role="presentation"
      onBlur={({ currentTarget, relatedTarget }) => !currentTarget.contains(relatedTarget) && setOpen(false)}
      onKeyDown={({ key }) => key === "Escape" && close()}
    >
      <button
        ref={opener}
        type="button"
        title="Export"
        aria-label={`Export ${name.replaceAll("-", " ")}`}
        aria-expanded={open}
        onClick={({ currentTarget }) => {
          // Safari gives a clicked button no focus, and the menu closes when focus leaves.
          currentTarget.focus();
          setOpen(!open);
        }}
      />
      {open && (
        <div className="export-formats panel">
          {Object.entries(FORMATS).map(([format, label]) => (
            <button
              key={format}
              type="button"
              onMouseDown={(event) => event.preventDefault()}
              onClick={() => {
                onExport(format as ExportFormat);
                close();
              }}
            >
              {label}
            </button>
          ))}
        </div>
      )}
    </div>
  );
}
