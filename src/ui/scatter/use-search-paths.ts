import { useEffect, useState } from 'react';
import type { SearchPath } from '../../experiments/searches/paths.ts';
import type { Study } from '../../study/study.ts';

export const PATH_DASHES: Record<SearchPath['method'], string | undefined> = {
  SFS: undefined,
  SBS: '6 3',
  'NSGA-II': '1.5 3',
};

/** The searches' paths through a study, once they are wanted and worked out. */
export function useSearchPaths(study: Study, wanted: boolean): SearchPath[] {
  const [found, setFound] = useState<{ study: Study; paths: SearchPath[] } | null>(null);
  useEffect(() => {
    if (wanted)
      void import('../../experiments/searches/paths.ts').then(async ({ searchPaths }) =>
        setFound({ study, paths: await searchPaths(study) }),
      );
  }, [study, wanted]);
  return wanted && found?.study === study ? found.paths : [];
}
