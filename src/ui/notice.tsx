import type { ReactElement, ReactNode } from "react";
import { Button } from "./button.tsx";

export type NoticeProps = { children: ReactNode; action?: { label: string; run: () => void } };

export function Notice({ children, action }: NoticeProps): ReactElement {
  return (
    <div className="notice" role="alert">
      <p>{children}</p>
      {action && <Button onClick={action.run}>{action.label}</Button>}
    </div>
  );
}
