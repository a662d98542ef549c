// A link's power over range and angle, from its channel response.

/** @import {ChannelResponse} from "./types.js" */

export const LIGHT_M_PER_S = 299792458;

/**
 * Both results are in dB below their own peak.
 * @param {ChannelResponse} response
 * @param {number} spacingHz between tones
 * @param {number[]} excessesM ranges less the baseline
 * @param {number[][]} beamsRadians for each angle, the phase that a wave from there gives each element
 * @returns {{heatDb: Float64Array, impulseDb: Float64Array}} the first is indexed by angle × ranges + range
 */
export function spectrum({ elements, re, im }, spacingHz, excessesM, beamsRadians) {
  const ranges = excessesM.length;
  const heat = new Float64Array(beamsRadians.length * ranges);
  const impulse = new Float64Array(ranges);
  const [tapRe, tapIm] = [new Float64Array(elements), new Float64Array(elements)];
  const beams = beamsRadians.map((phases) => ({ cos: phases.map(Math.cos), sin: phases.map(Math.sin) }));
  excessesM.forEach((excessM, r) => {
    const step = (2 * Math.PI * spacingHz * excessM) / LIGHT_M_PER_S;
    for (let m = 0; m < elements; m++) {
      [tapRe[m], tapIm[m]] = steeredSum(re, im, m, elements, step);
      impulse[r] += tapRe[m] ** 2 + tapIm[m] ** 2;
    }
    beams.forEach(({ cos, sin }, a) => {
      let [sumRe, sumIm] = [0, 0];
      for (let m = 0; m < elements; m++) {
        sumRe += tapRe[m] * cos[m] + tapIm[m] * sin[m];
        sumIm += tapIm[m] * cos[m] - tapRe[m] * sin[m];
      }
      heat[a * ranges + r] = sumRe ** 2 + sumIm ** 2;
    });
  });
  return { heatDb: belowPeakDb(heat), impulseDb: belowPeakDb(impulse) };
}

/**
 * Sums every stride-th value, each turned one step further than the one before.
 * @param {ArrayLike<number>} re @param {ArrayLike<number>} im
 * @param {number} first @param {number} stride @param {number} stepRadians
 */
function steeredSum(re, im, first, stride, stepRadians) {
  const [cos, sin] = [Math.cos(stepRadians), Math.sin(stepRadians)];
  let [sumRe, sumIm, turnRe, turnIm] = [0, 0, 1, 0];
  for (let i = first; i < re.length; i += stride) {
    sumRe += re[i] * turnRe - im[i] * turnIm;
    sumIm += re[i] * turnIm + im[i] * turnRe;
    const nextRe = turnRe * cos - turnIm * sin;
    turnIm = turnRe * sin + turnIm * cos;
    turnRe = nextRe;
  }
  return [sumRe, sumIm];
}

/** @param {Float64Array} powers */
function belowPeakDb(powers) {
  const peak = powers.reduce((a, b) => Math.max(a, b), Number.MIN_VALUE);
  return powers.map((power) => 10 * Math.log10(power / peak));
}
