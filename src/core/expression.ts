// Arithmetic expressions such as "1 - x^2". They are parsed to a tree and evaluated by closures, never as code.
import jsep from 'jsep';
import { InputError } from './errors';
import { checkLimit, limits } from './limits';
import { suggestName } from './text';

type Evaluate = (values: ArrayLike<number>) => number;

const constants: Record<string, number> = { pi: Math.PI, PI: Math.PI, e: Math.E };

/** Functions of as many arguments as they declare, except that min and max take two or more. */
const functions: Record<string, (...values: number[]) => number> = {
  abs: Math.abs,
  acos: Math.acos,
  acosh: Math.acosh,
  asin: Math.asin,
  asinh: Math.asinh,
  atan: Math.atan,
  atan2: Math.atan2,
  atanh: Math.atanh,
  cbrt: Math.cbrt,
  ceil: Math.ceil,
  cos: Math.cos,
  cosh: Math.cosh,
  exp: Math.exp,
  floor: Math.floor,
  hypot: Math.hypot,
  ln: Math.log,
  log: Math.log,
  log10: Math.log10,
  log2: Math.log2,
  max: Math.max,
  min: Math.min,
  pow: Math.pow,
  round: Math.round,
  sign: Math.sign,
  sin: Math.sin,
  sinh: Math.sinh,
  sqrt: Math.sqrt,
  tan: Math.tan,
  tanh: Math.tanh,
};
const variadic = ['min', 'max', 'hypot'];

const operators: Record<string, (a: Evaluate, b: Evaluate) => Evaluate> = {
  '+': (a, b) => (v) => a(v) + b(v),
  '-': (a, b) => (v) => a(v) - b(v),
  '*': (a, b) => (v) => a(v) * b(v),
  '/': (a, b) => (v) => a(v) / b(v),
  '%': (a, b) => (v) => a(v) % b(v),
  '^': (a, b) => (v) => a(v) ** b(v),
  '<': (a, b) => (v) => Number(a(v) < b(v)),
  '>': (a, b) => (v) => Number(a(v) > b(v)),
  '<=': (a, b) => (v) => Number(a(v) <= b(v)),
  '>=': (a, b) => (v) => Number(a(v) >= b(v)),
  '==': (a, b) => (v) => Number(a(v) === b(v)),
  '!=': (a, b) => (v) => Number(a(v) !== b(v)),
  '&&': (a, b) => (v) => Number(a(v) !== 0 && b(v) !== 0),
  '||': (a, b) => (v) => Number(a(v) !== 0 || b(v) !== 0),
};

const squared =
  (base: Evaluate): Evaluate =>
  (v) => {
    const value = base(v);
    return value * value;
  };

/** Reads a token and the powers that follow it, so that a sign applies to all of x^2 and not to x alone. */
function readPower(scope: jsep.HookScope): jsep.Expression {
  const left = scope.gobbleToken() || scope.throwError('Expected a value');
  scope.gobbleSpaces();
  if (scope.char !== '^') return left;
  scope.index++;
  return { type: 'BinaryExpression', operator: '^', left, right: readPower(scope) };
}

let parserIsSetUp = false;

/** The package bundles its own copy of jsep, so these settings reach no other user of it. */
function setUpParser(): void {
  parserIsSetUp = true;
  jsep.addBinaryOp('^', 11, true);
  jsep.hooks.add('gobble-token', function (env) {
    if (this.char !== '-') return;
    this.index++;
    env.node = { type: 'UnaryExpression', operator: '-', argument: readPower(this) };
  });
}

function compileCall(call: jsep.CallExpression, variables: readonly string[]): Evaluate {
  const name = call.callee.type === 'Identifier' ? (call.callee as jsep.Identifier).name : '';
  if (!Object.hasOwn(functions, name)) {
    throw new InputError(`Unknown function "${name}". ${suggestName(name, Object.keys(functions))}`);
  }
  const f = functions[name];
  const parts = call.arguments.map((argument) => compile(argument, variables));
  if (parts.length < f.length || (parts.length > f.length && !variadic.includes(name))) {
    throw new InputError(`${name} takes ${f.length === 1 ? 'one argument' : 'two arguments'}, not ${parts.length}.`);
  }
  if (parts.length > 1) return parts.reduce((a, b) => (v) => f(a(v), b(v)));
  const [only] = parts;
  return (v) => f(only(v));
}

const isOperation = (node: jsep.Expression): node is jsep.BinaryExpression =>
  node.type === 'BinaryExpression' && (node.operator as string) in operators;

/** A long sum leans to the left, and is as deep as it is long, so that side is walked in a loop. */
function compileChain(last: jsep.BinaryExpression, variables: readonly string[]): Evaluate {
  const steps = [last];
  for (let node = last.left; isOperation(node); node = node.left) steps.push(node);
  return steps.reduceRight(
    (left, { operator, right }) =>
      // The general power is slow, and a square is exact either way.
      operator === '^' && right.value === 2 ? squared(left) : operators[operator](left, compile(right, variables)),
    compile(steps[steps.length - 1].left, variables),
  );
}

function compile(expression: jsep.Expression, variables: readonly string[]): Evaluate {
  const node = expression as jsep.CoreExpression;
  if (node.type === 'Literal' && typeof node.value === 'number') {
    const { value } = node;
    return () => value;
  }
  if (node.type === 'Identifier') {
    const index = variables.indexOf(node.name);
    if (index >= 0) return (v) => v[index];
    const value = constants[node.name];
    if (typeof value === 'number') return () => value;
    throw new InputError(`Unknown name "${node.name}". ${suggestName(node.name, [...variables, 'pi', 'e'])}`);
  }
  if (node.type === 'UnaryExpression' && (node.operator === '-' || node.operator === '+')) {
    const argument = compile(node.argument, variables);
    return node.operator === '-' ? (v) => -argument(v) : argument;
  }
  if (isOperation(node)) return compileChain(node, variables);
  if (node.type === 'ConditionalExpression') {
    const [test, yes, no] = [node.test, node.consequent, node.alternate].map((part) => compile(part, variables));
    return (v) => (test(v) !== 0 ? yes(v) : no(v));
  }
  if (node.type === 'CallExpression') return compileCall(node, variables);
  throw new InputError('Expected one formula of numbers, names, functions and operators, with * for products.');
}

function nestingDepth(text: string): number {
  let depth = 0;
  let deepest = 0;
  for (const character of text) {
    if (character === '(' || character === '[') deepest = Math.max(deepest, ++depth);
    else if (character === ')' || character === ']') depth--;
  }
  return deepest;
}

/** Turns an expression into a function of its variables' values. `field` names it in messages. */
export function compileExpression(text: string, variables: readonly string[], field: string): Evaluate {
  checkLimit(text.length, limits.expressionLength, `characters in ${field}`);
  checkLimit(nestingDepth(text), limits.expressionDepth, `nested brackets in ${field}`);
  if (!parserIsSetUp) setUpParser();
  try {
    // The space keeps the parser's character positions right.
    return compile(jsep(text.replaceAll('**', '^ ')), variables);
  } catch (error) {
    const shown = text.length > 80 ? `${text.slice(0, 77)}...` : text;
    throw new InputError(`${field}: cannot read the expression "${shown}". ${(error as Error).message}`);
  }
}
