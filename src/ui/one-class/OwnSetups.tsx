import type { ReactElement } from 'react';
import { ONE_CLASS } from '../../experiments/one-class/results.ts';
import type { Study } from '../../study/study.ts';
import { saveResults } from '../jobs/experiments.ts';
import { useChoices } from '../state/history.ts';

/** A button to take away each set-up that the user added. */
export function OwnSetups({ study }: { study: Study }): ReactElement | null {
  const { study: id } = useChoices();
  const result = ONE_CLASS.of(study);
  const own = result?.setups.filter(({ fromPaper }) => !fromPaper) ?? [];
  const remove = (name: string): Promise<boolean> =>
    saveResults(id, study, { oneClass: { ...result, setups: result!.setups.filter((other) => other.name !== name) } });
  return own.length === 0 ? null : (
    <div className="row wrap screen-only">
      {own.map(({ name }) => (
        <button key={name} type="button" onClick={() => remove(name)}>
          Remove {name}
        </button>
      ))}
    </div>
  );
}
