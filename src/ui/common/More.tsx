import { type ReactElement, type ReactNode, useState } from 'react';

interface Props {
  title: ReactNode;
  /** Given with `onToggle`, the caller keeps the state, as in the link. */
  open?: boolean;
  onToggle?(open: boolean): void;
  children: ReactNode;
}

/** What lies one step back. Its content is not made until it is asked for. */
export function More({ title, open, onToggle, children }: Props): ReactElement {
  const [own, setOwn] = useState(false);
  const isOpen = open ?? own;
  return (
    <details
      className="more"
      open={isOpen}
      onToggle={({ currentTarget }) => currentTarget.open !== isOpen && (onToggle ?? setOwn)(currentTarget.open)}
    >
      <summary>{title}</summary>
      {isOpen && children}
    </details>
  );
}
