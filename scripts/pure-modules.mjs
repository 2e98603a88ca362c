// An esbuild plugin that lets an app's bundler drop whatever it does not use. The build joins many modules into one
// chunk, where a bundler must keep each top-level call, such as a schema's, unless it is marked as pure.
import { readFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import ts from 'typescript';

const pure = (body) => `/* @__PURE__ */ (() => ${body})()`;

/** Whether evaluating the expression could run code, as far as a bundler can tell. */
function mayRunCode(node) {
  if (ts.isFunctionLike(node) || ts.isTypeNode(node)) return false;
  if (ts.isPrefixUnaryExpression(node)) return !ts.isNumericLiteral(node.operand);
  const suspects = [
    ts.isCallOrNewExpression,
    ts.isAccessExpression,
    ts.isBinaryExpression,
    ts.isSpreadElement,
    ts.isSpreadAssignment,
    ts.isTemplateExpression,
    ts.isComputedPropertyName,
  ];
  return suspects.some((is) => is(node)) || Boolean(ts.forEachChild(node, mayRunCode));
}

function markInitializers(path, code) {
  const file = ts.createSourceFile(path, code, ts.ScriptTarget.Latest);
  return file.statements
    .filter(ts.isVariableStatement)
    .flatMap(({ declarationList }) => declarationList.declarations.map(({ initializer }) => initializer))
    .filter((node) => node && mayRunCode(node))
    .reduceRight((text, node) => {
      const start = node.getStart(file);
      return text.slice(0, start) + pure(`(${text.slice(start, node.end)})`) + text.slice(node.end);
    }, code);
}

/** Libraries that run statements as they load, each with the edit that ends it. */
const libraryEdits = [
  // jsep builds its one export step by step, so the whole file becomes one call.
  [/jsep[\\/]dist/, /^([\s\S]*)export \{ Jsep, jsep as default \};/, `export default ${pure('{ $1 return jsep; }')};`],
  // Constrainautor attaches a helper to its class, which nothing here reads.
  [/constrainautor[\\/]lib/, /^Constrainautor\.intersectSegments = .*/m, ''],
  // The loader assigns to Object.hasOwn, which every supported runtime has.
  [/@assemblyscript[\\/]loader/, /^Object\.hasOwn = [\s\S]*?^\};/m, ''],
];

function editLibrary(path, code) {
  const [, pattern, replacement] = libraryEdits.find(([library]) => library.test(path)) ?? [];
  if (!pattern) return code;
  if (!pattern.test(code))
    throw new Error(`${path} has changed, and its edit in scripts/pure-modules.mjs must follow.`);
  return code.replace(pattern, replacement);
}

export const pureModules = {
  name: 'pure-modules',
  setup(build) {
    // Its build is CommonJS, which no bundler can drop. It ships its sources too.
    build.onResolve({ filter: /^@rgrove\/parse-xml$/ }, ({ path }) => ({
      path: resolve('node_modules', path, 'src/index.ts'),
    }));
    build.onLoad({ filter: /\.(ts|m?js)$/ }, async ({ path }) => ({
      contents: markInitializers(path, editLibrary(path, await readFile(path, 'utf8'))),
      loader: path.endsWith('.ts') ? 'ts' : 'js',
    }));
  },
};
