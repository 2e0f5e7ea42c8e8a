export { labelsIn } from '../../signal/stretches.ts';
export { ARTIFACT_TASK } from '../../tasks/artifact.ts';
export type { Task } from '../../tasks/task.ts';
export { suggestTask, taskNamed, TASKS } from '../../tasks/tasks.ts';
