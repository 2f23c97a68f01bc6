// node run.mjs MODULE simd|scalar: runs the module's checks, which must use that kind of scanner.
import assert from "node:assert";
import { readFileSync } from "node:fs";

const [file, expected] = process.argv.slice(2);
const print = (start, length) =>
  console.error(Buffer.from(instance.exports.memory.buffer, start, length).toString());
const { instance } = await WebAssembly.instantiate(readFileSync(file), { host: { print } });

const inputs = 2000;
assert.equal(instance.exports.check(inputs) ? "simd" : "scalar", expected);
console.log(`${expected}: every check has passed on ${inputs} inputs`);
