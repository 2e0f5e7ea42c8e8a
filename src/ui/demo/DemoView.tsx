export { default } from '../new-study/NewStudyView.tsx';
