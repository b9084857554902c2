import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { randomStream } from '../../../core/base/random.ts';
import { Bytes } from '../../../core/exact/proof/bytes.ts';
import { clause, NODE, ProofLog } from '../../../core/exact/proof/log.ts';
import { instanceFromObject } from '../../../core/formats/json/read.ts';
import { parseSolveOptions } from '../../../core/options.ts';
import { solveInstance } from '../../../core/solve.ts';
import { checkProof } from '../../../core/verify/proof/check.ts';
import { heldAgainst } from '../../../core/verify/proof/known-cover.ts';
import { ProofError } from '../../../core/verify/proof/reader.ts';
import { verifyResult } from '../../../core/verify/verify.ts';
import { root, runCli } from '../../support/cli.ts';
import { bruteForceCover, prove, randomInstance } from '../exact/support.ts';
import { claimOf } from '../families/cases.ts';

const triangleOf = (extra = {}, weights = [1, 1, 1]) =>
  instanceFromObject({
    sets: ['xz', 'xy', 'yz'].map((pair, i) => ({ weight: weights[i], elements: [...pair] })),
    ...extra,
  });
const triangle = triangleOf();
const atLeast = (least) => ({ variables: [0, 1, 2], coefficients: [1, 1, 1], least });
const newLog = () => new ProofLog(triangle.system, 1);

/** Gives altered bytes a checksum that matches. */
function resealed(bytes) {
  const body = bytes.subarray(0, -32);
  return Buffer.concat([body, createHash('sha256').update(body).digest()]);
}

function byCut(divisor, least) {
  const log = newLog();
  log.addCostRow(log.cut([0, 1, 2], [1, 1, 1], [], divisor));
  return log.file([], least);
}

/** A node is a leaf's rows, or a branch: { on, zero, one }. */
function byTree(node, least = 2) {
  const tree = new Bytes();
  const write = (each) => {
    if (Array.isArray(each)) {
      for (const number of [NODE.leaf, 1]) tree.natural(number);
      tree.terms(each, [1, 1].slice(0, each.length));
    } else if (each) {
      for (const number of [NODE.branch, each.on, 0]) tree.natural(number);
      write(each.zero);
      write(each.one);
    }
  };
  write(node);
  return newLog().file([{ claim: atLeast(least), tree: tree.view(), multiplier: 1 }], least);
}

describe('the checker', () => {
  // The elements are x, z, y: set 0 is in rows 0 and 1.
  const whole = { on: 0, zero: [0, 1], one: [2] };

  it('accepts a cut, and a tree', () => {
    expect(checkProof(triangle, byCut(2, 2))).toBe(2);
    expect(checkProof(triangle, byTree(whole))).toBe(2);
  });

  const falseClaim = newLog();
  falseClaim.cases(clause([0]), [0, 1, 2], [0, 1, 2]);
  const unhinted = newLog();
  unhinted.cases(atLeast(2), [0, 1], [0, 1, 2]);
  const huge = newLog();
  huge.cut([0, 1], [2 ** 52, 2 ** 52], [], 1);
  const ahead = newLog();
  ahead.cut([3], [1], [], 1);
  const deep = Array.from({ length: 1002 }).reduce((zero) => ({ on: 0, zero, one: [2] }), [0, 1]);

  it.each([
    ['a false cut', byCut(3, 2), 'do not close it'],
    ['a conclusion past its cut', byCut(2, 3), 'do not close it'],
    ['a division by 0', byCut(0, 2), 'divides by 0'],
    ['a missing branch', byTree({ on: 0, zero: [0, 1] }), 'at byte'],
    ['a leaf that is open', byTree({ ...whole, one: [] }), 'do not close it'],
    ['a tree for too high a claim', byTree(whole, 3), 'do not close it'],
    ['a tree that is too deep', byTree(deep), 'deeper than the limit'],
    ['a false claim', falseClaim.file([], 1), 'does not follow'],
    ['a claim that lacks a hint', unhinted.file([], 1), 'does not follow'],
    ['a number that would round', huge.file([], 1), '2^53'],
    ['a row that is not yet derived', ahead.file([], 1), 'expected less than 3'],
    ['a scale that would round', new ProofLog(triangle.system, 0.3).file([], 0), 'its scale is 0.3'],
    ['a file cut short', byCut(2, 2).subarray(0, -1), 'damaged'],
    ['an empty file', new Uint8Array(0), 'does not start with'],
    ['a later version', byCut(2, 2).fill(3, 8, 9), 'has version 3'],
    ['bytes after the end', resealed(Buffer.concat([byCut(2, 2), Buffer.of(0)])), 'goes on after'],
  ])('refuses %s', (_, bytes, reason) => {
    expect(() => checkProof(triangle, bytes)).toThrow(reason);
  });

  it.each([[{ required: [1] }], [{ forbidden: [1] }], [{}, [1, 1, 2]]])(
    'refuses a proof for another instance: %j',
    (...args) => {
      expect(() => checkProof(triangleOf(...args), byCut(2, 2))).toThrow('another instance');
    },
  );

  it('accepts no altered proof of more than the optimum', () => {
    const random = randomStream(1, 'alter');
    let refused = 0;
    for (let seed = 0; seed < 20; seed++) {
      const instance = randomInstance(seed, {
        shape: seed % 2 ? 'mixed' : 'triples',
        weights: 'whole',
        sets: 12,
        density: 3,
      });
      const known = bruteForceCover(instance);
      const { bytes } = prove(instance);
      for (let trial = 0; bytes && trial < 100; trial++) {
        const altered = Buffer.from(bytes);
        altered[41 + Math.floor(random() * (bytes.length - 73))] += random() < 0.5 ? 1 : -1;
        expect(() => checkProof(instance, altered)).toThrow('damaged');
        let bound = 0;
        try {
          bound = checkProof(instance, resealed(altered));
        } catch (error) {
          expect(error).toBeInstanceOf(ProofError);
          refused++;
        }
        expect(bound).toBeLessThanOrEqual(known.weight);
      }
    }
    expect(refused).toBeGreaterThan(1000);
  });

  it('names the first step that cuts off a known cover, in its debug mode', () => {
    expect(() => checkProof(triangle, byTree(whole, 3), heldAgainst([1, 1, 0]))).toThrow('step 1, a claim, cuts off');
  });
});

it('verify holds `proven` to what the files prove', async () => {
  const instance = triangleOf({}, [30, 40, 50]);
  const outcome = await solveInstance(instance, parseSolveOptions({ threads: 1 }));
  const { summary } = outcome;
  expect(summary).toMatchObject({
    status: 'feasible',
    lowerBound: 60,
    proven: { status: 'optimal', lowerBound: 70, gap: 0 },
  });
  const result = claimOf(instance, outcome);
  const problemsOf = (changes) => verifyResult(instance, { ...result, ...changes }).problems.join('\n');
  expect(verifyResult(instance, result)).toMatchObject({ valid: true, lowerBound: 60, provenBound: 70 });
  expect(problemsOf({ proof: undefined })).toContain('proven.status is given as optimal');
  expect(problemsOf({ proof: byCut(2, 2) })).toBe('the proof is refused: it is about another instance');
  expect(problemsOf({ summary: { ...summary, ...summary.proven } })).toMatch(/^lowerBound is given as 70/);
  const heavier = {
    cover: ['2', '3'],
    summary: { ...summary, weight: 90, gap: 1 / 3, proven: { ...summary.proven, lowerBound: 90 } },
  };
  expect(problemsOf(heavier)).toMatch(/^proven.lowerBound is given as 90, but the proof proves 70/);
});

it('version 1 of the file, with every kind of step, is still accepted', () => {
  const fixture = join(root, 'test/core/verify/fixtures/proof-1');
  expect(runCli(fixture, 'verify input.json .').stdout).toMatch(/proven optimal/);
  const heard = new Set();
  const kinds = ['define', 'cut', 'suppose', 'branch', 'combine'];
  const listener = Object.fromEntries(kinds.map((kind) => [kind, () => heard.add(kind)]));
  const instance = instanceFromObject(JSON.parse(readFileSync(join(fixture, 'input.json'), 'utf8')));
  checkProof(instance, readFileSync(join(fixture, 'proof.bin')), listener);
  expect(heard).toEqual(new Set(kinds));
});

it.each(['budget', 'share'])('version 2 of the file, for a %s, is still accepted, and for no other limit', (name) => {
  const fixture = join(root, 'test/core/verify/fixtures/proof-2');
  const { proven, status } = JSON.parse(readFileSync(join(fixture, name, 'result.json'), 'utf8'));
  expect([status, proven.status]).toEqual(['feasible', 'optimal']);
  expect(runCli(fixture, `verify input.json ${name}`).stdout).toMatch(/proven optimal/);
  const instance = instanceFromObject(JSON.parse(readFileSync(join(fixture, 'input.json'), 'utf8')));
  const looser = name === 'budget' ? { budget: 7.5 } : { share: 0.7 };
  expect(() => checkProof({ ...instance, ...looser }, readFileSync(join(fixture, name, 'proof.bin')))).toThrow(
    /its limit|another instance/,
  );
});
