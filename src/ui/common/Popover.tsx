import * as Radix from '@radix-ui/react-popover';
import { createContext, type ReactElement, type ReactNode } from 'react';

interface Props {
  /** The button that opens it. */
  trigger: ReactElement;
  label: string;
  className?: string;
  align?: 'start' | 'center' | 'end';
  children: ReactNode;
}

export const InPopover = createContext(false);

export function Popover({ trigger, label, className = '', align = 'center', children }: Props): ReactElement {
  return (
    <Radix.Root>
      <Radix.Trigger asChild>{trigger}</Radix.Trigger>
      <Radix.Portal>
        <Radix.Content
          className={`popover ${className}`}
          aria-label={label}
          // A long one scrolls, which needs the keyboard's focus.
          tabIndex={0}
          align={align}
          sideOffset={6}
          collisionPadding={8}
        >
          <InPopover value>{children}</InPopover>
        </Radix.Content>
      </Radix.Portal>
    </Radix.Root>
  );
}

/** A button in a popover that closes it. */
export const PopoverButton = Radix.Close;
