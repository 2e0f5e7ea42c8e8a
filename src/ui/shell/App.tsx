import { lazy, type ReactElement, Suspense, useEffect, useLayoutEffect } from 'react';
import { DISCLAIMER } from '../../study/query/describe.ts';
import { DesignView } from '../design/DesignView.tsx';
import { redo, undo, useChoices } from '../state/history.ts';
import { usePreferences } from '../state/preferences.ts';
import { useStudies, useStudy } from '../state/studies.ts';
import { type Trade, tradeOf } from '../state/trade.ts';
import { describeEngines } from './About.tsx';
import { Boundary } from './Boundary.tsx';
import { Notices } from './Notices.tsx';
import { TopBar } from './TopBar.tsx';
import './shell.css';

const NewStudyView = lazy(() => import('../new-study/NewStudyView.tsx'));
const DevicesView = lazy(() => import('../devices/DevicesView.tsx'));
const EvidenceView = lazy(() => import('../evidence/EvidenceView.tsx'));
const AlarmsView = lazy(() => import('../alarms/AlarmsView.tsx'));
const RankingsView = lazy(() => import('../rankings/RankingsView.tsx'));
const BenchmarkView = lazy(() => import('../benchmark/BenchmarkView.tsx'));
const Report = lazy(() => import('../export/Report.tsx'));

function undoByKey(event: KeyboardEvent): void {
  const typing = (event.target as HTMLElement).matches('input[type=number], input[type=text], textarea');
  const key = event.key.toLowerCase();
  if (typing || !(event.ctrlKey || event.metaKey) || (key !== 'z' && key !== 'y')) return;
  event.preventDefault();
  (key === 'y' || event.shiftKey ? redo : undo)();
}

function View({ trade }: { trade: Trade | undefined }): ReactElement {
  const { view, study } = useChoices();
  const failure = useStudies(({ failures }) => failures[study]);
  if (view === 'new') return <NewStudyView />;
  if (view === 'benchmark') return <BenchmarkView />;
  if (!trade)
    return (
      <p className="placeholder" role="status">
        {failure ?? 'Loading the study…'}
      </p>
    );
  if (view === 'devices') return <DevicesView study={trade.study} />;
  if (view === 'evidence') return <EvidenceView study={trade.study} />;
  if (view === 'alarms') return <AlarmsView study={trade.study} />;
  if (view === 'rankings') return <RankingsView study={trade.study} />;
  return view === 'report' ? <Report trade={trade} /> : <DesignView trade={trade} />;
}

export function App(): ReactElement {
  const choices = useChoices();
  const study = useStudy();
  const theme = usePreferences(({ theme }) => theme);
  const trade = study && tradeOf(study, choices);

  useLayoutEffect(() => void (document.documentElement.dataset.theme = theme), [theme]);
  useEffect(() => {
    addEventListener('keydown', undoByKey);
    return () => removeEventListener('keydown', undoByKey);
  }, []);

  return (
    <div className="app" data-view={choices.view}>
      <TopBar trade={trade} />
      <main>
        <Boundary key={choices.view}>
          <Suspense>
            <View trade={trade} />
          </Suspense>
        </Boundary>
        <Notices />
      </main>
      {study && choices.view === 'design' && (
        <footer className="caption">
          <span className="clip" title={study.provenance.data.limits[0]}>
            {study.provenance.data.limits[0]}
          </span>
          <span>
            Engine: {describeEngines(study)}. {DISCLAIMER}
          </span>
        </footer>
      )}
    </div>
  );
}
