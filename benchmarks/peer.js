// Times Source Academy's stepper on the same three programs. Prints: name, steps, seconds.
const acorn = require("acorn");
const { generate } = require("astring");
const { convert } = require("js-slang/dist/tracer/generator");
const { getSteps } = require("js-slang/dist/tracer/steppers");
const createContext = require("js-slang/dist/createContext").default;

const PROGRAMS = [
  ["fib", "function fib(n) { return n < 2 ? n : fib(n - 1) + fib(n - 2); } fib(15);", "610;"],
  ["loop", "function loop(n, a) { return n === 0 ? a : loop(n - 1, a + n); } loop(2000, 0);", "2001000;"],
  ["sum", "function sum(n) { return n === 0 ? 0 : n + sum(n - 1); } sum(1000);", "500500;"],
];

function time(source, expected) {
  const start = performance.now();
  const term = convert(acorn.parse(source, { ecmaVersion: 2015, locations: true }));
  const frames = getSteps(term, createContext(2), { stepLimit: 1e6 });
  const seconds = (performance.now() - start) / 1000;
  if (generate(frames.at(-1).ast).trim() !== expected) throw new Error(`did not finish: ${source}`);
  return { steps: frames.length / 2, seconds }; // it makes two frames a step
}

for (const [name, source, expected] of PROGRAMS) {
  const [best] = [0, 1, 2, 3, 4].map(() => time(source, expected)).sort((a, b) => a.seconds - b.seconds);
  console.log(name, best.steps, best.seconds);
}
