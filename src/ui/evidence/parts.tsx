import type { ReactElement, ReactNode } from 'react';
import { More } from '../common/More.tsx';
import { choose, currentChoices, useChoices } from '../state/history.ts';

/** Changes what a control within a question shows. An empty value is its default. */
export function show(key: string, value: string): void {
  choose({ shown: { ...currentChoices().shown, [key]: value } });
}

/** One of several parts of an open question. */
export function Part({
  title,
  tools,
  children,
}: {
  title: string;
  tools?: ReactNode;
  children: ReactNode;
}): ReactElement {
  return (
    <section className="part" aria-label={title}>
      <div className="row wrap spread">
        <h4>{title}</h4>
        {tools}
      </div>
      {children}
    </section>
  );
}

/** A further step back within a question. The link keeps it under `name`. */
export function Aside({ name, title, children }: { name: string; title: string; children: ReactNode }): ReactElement {
  const { shown } = useChoices();
  return (
    <More title={title} open={shown[name] === '1'} onToggle={(open) => show(name, open ? '1' : '')}>
      <div className="part">{children}</div>
    </More>
  );
}
