import { type ReactElement, type ReactNode, Suspense } from "react";
import { useBusyWhile } from "../../state/runner.ts";

function Loading({ children }: { children?: ReactNode }): ReactNode {
  useBusyWhile(true);
  return children;
}

/** Holds a part whose script is fetched when it is first shown. The page is busy until it is there. */
export function OnDemand({
  children,
  meanwhile,
}: {
  children: ReactNode;
  meanwhile?: ReactNode;
}): ReactElement {
  return <Suspense fallback={<Loading>{meanwhile}</Loading>}>{children}</Suspense>;
}
