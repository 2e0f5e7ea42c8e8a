import type { ReactElement, ReactNode } from 'react';

/** A title beside a control that carries the same words as its own label. */
export function Field({
  title,
  hint,
  children,
}: {
  title: string;
  hint?: ReactNode;
  children: ReactNode;
}): ReactElement {
  return (
    <div className="field">
      <span aria-hidden>{title}</span>
      {children}
      {hint && <span className="caption">{hint}</span>}
    </div>
  );
}
