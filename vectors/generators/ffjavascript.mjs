// Answers requests (see peers.py) with the WebAssembly engine that snarkjs's provers run on.
import { createInterface } from "node:readline";
import { buildBls12381, buildBn128, utils } from "ffjavascript";

const singleThread = true;
const fields = {
  bn254: (await buildBn128(singleThread)).Fr,
  "bls12-381": (await buildBls12381(singleThread)).Fr,
};

function pack(Fr, decimals, length) {
  const data = new Uint8Array(Math.max(length, decimals.length) * Fr.n8);
  decimals.forEach((decimal, i) => data.set(Fr.e(decimal), i * Fr.n8));
  return data;
}

function unpack(Fr, data) {
  return utils.buffer2array(data, Fr.n8).map((element) => Fr.toString(element));
}

function reorder(Fr, domain, data) {
  if (domain.order === "bit-reversed") utils.buffReverseBits(data, Fr.n8);
  return data;
}

async function answer({ field, op, domain, input }) {
  const Fr = fields[field];
  if (op === "root") return { root: Fr.toString(Fr.w[input.log_size]) };
  const offset = Fr.e(domain.offset);
  if (op === "ntt") {
    const shifted = await Fr.batchApplyKey(pack(Fr, input.coeffs, domain.size), Fr.one, offset);
    return { values: unpack(Fr, reorder(Fr, domain, await Fr.fft(shifted))) };
  }
  if (op === "intt") {
    const shifted = await Fr.ifft(reorder(Fr, domain, pack(Fr, input.values, 0)));
    return { coeffs: unpack(Fr, await Fr.batchApplyKey(shifted, Fr.one, Fr.inv(offset))) };
  }
  throw new Error(`unknown operation ${op}`);
}

for await (const line of createInterface({ input: process.stdin })) {
  const output = await answer(JSON.parse(line)).catch((error) => {
    console.error(`  refused: ${error.message}`);
    return null;
  });
  console.log(JSON.stringify(output));
}
