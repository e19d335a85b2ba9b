import type { ReactElement, ReactNode } from "react";

export type NoticeProps = { children: ReactNode; action?: { label: string; run: () => void } };

export function Notice({ children, action }: NoticeProps): ReactElement {
  return (
    <div className="notice" role="alert">
      <p>{children}</p>
      {action && (
        <button className="button" type="button" onClick={action.run}>
          {action.label}
        </button>
      )}
    </div>
  );
}
