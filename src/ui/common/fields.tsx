import { type ComponentProps, type ReactElement, useRef, useState } from 'react';
import { LARGEST_NUMBER } from '../state/choices.ts';

interface NumberProps {
  label: string;
  value: number | null;
  onChange(value: number): void;
  /** Allows an empty field. */
  onClear?(): void;
  min?: number;
  max?: number;
  /** 1 allows whole numbers only. */
  step?: number;
  placeholder?: string;
}

/** Passes on each valid number as it is typed. Anything else is marked, and dropped with the numbers that led up to it. */
export function NumberField({
  label,
  value,
  onChange,
  onClear,
  min = 0,
  max = LARGEST_NUMBER,
  step,
  placeholder,
}: NumberProps): ReactElement {
  const [draft, setDraft] = useState<{ text: string; valid: boolean; over: number | null } | null>(null);
  const before = useRef(value);
  const shown = draft?.over === value ? draft : null;
  return (
    <input
      type="number"
      className="number"
      aria-label={label}
      aria-invalid={shown?.valid === false}
      title={shown?.valid === false ? `Give a ${step === 1 ? 'whole ' : ''}number from ${min} to ${max}.` : undefined}
      {...{ min, max, placeholder }}
      step={step === 1 ? 1 : 'any'}
      value={shown?.text ?? value ?? ''}
      onChange={({ target: { value: text, valueAsNumber, validity } }) => {
        const valid = validity.valid && (text !== '' || onClear !== undefined);
        // On the way to 150 lies 15, which nobody meant.
        const wasPart = shown?.valid && shown.text !== '' && (text === '' || text.startsWith(shown.text));
        const next = valid ? (text === '' ? null : valueAsNumber) : wasPart ? before.current : value;
        setDraft({ text, valid, over: next });
        if (!valid && next === value) return;
        if (next === null) onClear?.();
        else onChange(next);
      }}
      onFocus={() => (before.current = value)}
      onBlur={() => setDraft(null)}
    />
  );
}

interface TextProps extends Omit<ComponentProps<'input'>, 'value'> {
  label: string;
  value: string;
  /** Called on Enter or on leaving the field, if the text has changed. */
  onCommit(text: string): void;
  /** Called whenever editing ends. */
  onDone?(): void;
}

export function TextField({ label, value, onCommit, onDone, ...rest }: TextProps): ReactElement {
  return (
    <input
      key={value}
      type="text"
      aria-label={label}
      defaultValue={value}
      spellCheck={false}
      onBlur={({ target }) => {
        if (target.value.trim() !== value) onCommit(target.value.trim());
        onDone?.();
      }}
      onKeyDown={({ key, currentTarget }) => {
        if (key === 'Escape') currentTarget.value = value;
        if (key === 'Enter' || key === 'Escape') currentTarget.blur();
      }}
      {...rest}
    />
  );
}
