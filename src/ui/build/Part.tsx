import type { ReactElement, ReactNode } from 'react';

interface Props {
  title: string;
  /** Where its numbers come from, in a word or two. */
  basis?: string;
  tools?: ReactNode;
  busy?: boolean;
  children: ReactNode;
}

export function Part({ title, basis, tools, busy, children }: Props): ReactElement {
  return (
    <section className="build-part" aria-label={title} aria-busy={busy}>
      <div className="row wrap build-part-head">
        <h3>{title}</h3>
        <span className="caption grow">{basis}</span>
        {tools}
      </div>
      {children}
    </section>
  );
}
