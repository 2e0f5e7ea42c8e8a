import { readdirSync, readFileSync } from 'node:fs';
import ts from 'typescript';
import { afterEach, expect, test, vi } from 'vitest';

/** Shards are made and merged on the command line alone. */
const NOT_IN_PAGE = /^(cli|tooling|testing)\/|^study\/file\/(shard|merge)\.ts$|\.test\.ts$/;
const ADVICE = /(?<![\w(-])--[a-z]|command line/i;

/** A flag's own definition, a CSS property, or the half of `advise` that the page never shows. */
function isHidden(node) {
  const { parent } = node;
  if (ts.isPropertyAssignment(parent) && (parent.name === node || parent.name.text === 'flag')) return true;
  if (ts.isCallExpression(parent) && parent.arguments[0] === node)
    return /^advise$|\.setProperty$/.test(parent.expression.getText());
  return false;
}

function adviceIn(path, text) {
  const found = [];
  const visit = (node) => {
    if (node.parent && isHidden(node)) return;
    const isText = ts.isStringLiteral(node) || ts.isTemplateLiteralToken(node) || ts.isJsxText(node);
    if (isText && ADVICE.test(node.text)) found.push(`${path}: ${node.text}`);
    ts.forEachChild(node, visit);
  };
  if (ADVICE.test(text)) visit(ts.createSourceFile(path, text, ts.ScriptTarget.Latest, true));
  return found;
}

afterEach(() => vi.unstubAllGlobals());

test('no text that can reach the page names a flag or the command line', () => {
  const planted = "fail(`${path}: give --unit.`, advise('Give --rate.', 'Give --rate.'), <p>See the command line.</p>)";
  expect(adviceIn('planted.tsx', planted)).toHaveLength(3);
  const source = new URL('..', import.meta.url);
  const paths = readdirSync(source, { recursive: true })
    .map((path) => path.replaceAll('\\', '/'))
    .filter((path) => /\.tsx?$/.test(path) && !NOT_IN_PAGE.test(path));
  expect(paths).toContain('tasks/custom.ts');
  expect(paths.flatMap((path) => adviceIn(path, readFileSync(new URL(path, source), 'utf8')))).toEqual([]);
});

test('the command line is told of the flag, and the page of its own control', async () => {
  const hint = async () => {
    vi.resetModules();
    return (await import('../tasks/tasks.ts')).taskNamed('custom').labelHint;
  };
  expect(await hint()).toContain('--positive');
  vi.stubGlobal('location', {});
  expect(await hint()).toBe('Choose what each label counts as.');
});
