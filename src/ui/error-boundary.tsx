import { Component, type ReactNode } from "react";
import { Notice } from "./notice.tsx";

/** Keeps a page that fails to load or draw from blanking the whole site. */
export class ErrorBoundary extends Component<{ children: ReactNode }, { error?: Error }> {
  override state: { error?: Error } = {};

  static getDerivedStateFromError(error: Error): { error: Error } {
    return { error };
  }

  override render(): ReactNode {
    if (!this.state.error) return this.props.children;
    return (
      <main className="page-failure">
        <h1>This page could not be shown</h1>
        <Notice action={{ label: "Reload", run: () => location.reload() }}>{this.state.error.message}</Notice>
      </main>
    );
  }
}
