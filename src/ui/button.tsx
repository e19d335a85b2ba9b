import type { ComponentProps, ReactElement } from "react";

export function Button({ className = "", ...rest }: ComponentProps<"button">): ReactElement {
  return <button className={`button ${className}`} type="button" {...rest} />;
}
