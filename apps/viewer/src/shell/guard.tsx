import { Component, type ReactNode } from 'react';
import { Empty } from '../ui/card';
import { failureOf } from '../worker/protocol';

interface Props {
  /** With another, the children get another try. */
  readonly subject: unknown;
  readonly children: ReactNode;
}

/** If one view fails on an odd trace, the others and the editor stay. */
export class Guard extends Component<Props, { message?: string }> {
  override state: { message?: string } = {};

  static getDerivedStateFromError(error: unknown): { message: string } {
    return failureOf(error);
  }

  override componentDidUpdate({ subject }: Props): void {
    if (subject !== this.props.subject && this.state.message !== undefined)
      this.setState({ message: undefined });
  }

  override render(): ReactNode {
    const { message } = this.state;
    return message === undefined ? (
      this.props.children
    ) : (
      <Empty title="This view failed on this trace">{message}</Empty>
    );
  }
}
