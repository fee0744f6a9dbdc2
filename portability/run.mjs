// Runs the WebAssembly program that is named, on standard input and output.
import { readFileSync } from "node:fs";

const input = readFileSync(0).values();
let line = [];

function write(byte) {
  line.push(byte);
  if (byte === 10) {
    process.stdout.write(Uint8Array.from(line));
    line = [];
  }
}

const host = { read: () => input.next().value ?? -1, write, now: () => performance.now() };
const { instance } = await WebAssembly.instantiate(readFileSync(process.argv[2]), { host });
instance.exports.main();
