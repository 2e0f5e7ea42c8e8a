import type { ComponentProps, ReactElement } from 'react';
import type { Choices } from '../state/choices.ts';
import { addressOf, choose, useChoices } from '../state/history.ts';
import { useNamer } from '../state/preferences.ts';

/** Opens these electrodes in the Design view. */
export function DesignLink({ electrodes, prefix = '' }: { electrodes: string[]; prefix?: string }): ReactElement {
  const name = useNamer();
  return <ViewLink to={{ view: 'design', design: electrodes }}>{prefix + electrodes.map(name).join(' ')}</ViewLink>;
}

/** A real link, so that it can be opened in a new tab, which changes the choices in place on a plain click. */
export function ViewLink({ to, ...rest }: { to: Partial<Choices> } & ComponentProps<'a'>): ReactElement {
  const choices = useChoices();
  return (
    <a
      href={addressOf({ ...choices, ...to })}
      onClick={(event) => {
        if (event.ctrlKey || event.metaKey || event.shiftKey) return;
        event.preventDefault();
        choose(to);
      }}
      {...rest}
    />
  );
}
