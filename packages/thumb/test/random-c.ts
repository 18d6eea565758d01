// Random C with no undefined behaviour: every loop is bounded, every index and shift is masked, and sums wrap (-fwrapv).

import type { Random } from './random';

const INTEGER_TYPES = ['uint32_t', 'int32_t', 'uint8_t', 'int16_t', 'uint64_t', 'int64_t'];
const INTEGERS = INTEGER_TYPES.map((_, index) => `v${index}`);
const FUNCTIONS = 6;

class Writer {
  constructor(
    private readonly random: Random,
    /** A function may call those before it. */
    private readonly index: number,
  ) {}

  integer(depth: number): string {
    const { random } = this;
    if (depth === 0) return random.oneIn(4) ? `${random.integer()}u` : random.pick(INTEGERS);
    const x = () => this.integer(depth - 1);
    return random.pick([
      () => `(${x()} ${random.pick(['+', '-', '*', '&', '|', '^', '<', '==', '>=', '&&'])} ${x()})`,
      () => `(${x()} ${random.pick(['+', '-', '*', '^'])} ${x()})`,
      () => `(${x()} ${random.pick(['/', '%'])} ((${x()} & 0xfff) + 1))`,
      () => `((uint32_t)${x()} << (${x()} & 31))`,
      () => `(${x()} >> (${x()} & 31))`,
      () => `(${random.pick(INTEGER_TYPES)})${x()}`,
      () => `(${x()} > ${x()} ? ${x()} : ${x()})`,
      () => `${random.pick(['words', 'halves', 'bytes'])}[${x()} & 15]`,
      () => `__builtin_${random.pick(['clz', 'ctz', 'bswap32', 'popcount'])}(${x()} | 256)`,
      () => `(${this.real(depth - 1)} < ${this.real(depth - 1)})`,
      () => `(int32_t)bounded(${this.real(depth - 1)})`,
      () => `packed.${random.pick(['word', 'bits', 'half'])}`,
    ])();
  }

  real(depth: number): string {
    const { random } = this;
    if (depth === 0) return random.pick(['f', 'f', 'd', `${(random.below(1000) / 8).toFixed(3)}f`, '0.1f']);
    const x = () => this.real(depth - 1);
    return random.pick([
      () => `(${x()} ${random.pick(['+', '-', '*', '/'])} ${x()})`,
      () => `(${x()} * ${x()} + ${x()})`,
      () => `(float)(int16_t)${this.integer(depth - 1)}`,
      () => `__builtin_sqrtf(__builtin_fabsf(${x()}))`,
    ])();
  }

  statements(depth: number): string {
    return Array.from({ length: 2 + this.random.below(3) }, () => this.statement(depth)).join('\n');
  }

  private statement(depth: number): string {
    const { random } = this;
    const x = () => this.integer(2);
    const body = () => `{\n${this.statements(depth - 1)}\n}`;
    const simple = [
      () => `${random.pick(INTEGERS)} += ${this.integer(3)};`,
      () => `${random.pick(['words', 'halves', 'bytes'])}[${x()} & 15] = ${x()};`,
      () => `${random.pick(['f', 'd'])} = bounded(${this.real(2)});`,
      () => `packed.${random.pick(['word', 'bits', 'half'])} ^= ${x()};`,
      () => `ADD_ATOMICALLY(&words[3], ${x()});`,
      () =>
        `v0 ^= ${random.oneIn(2) ? `f${random.below(this.index)}` : `(v0 & 1 ? f0 : f${random.below(this.index)})`}(${x()}, f);`,
    ];
    const nested = [
      () => `if (${x()} & 1) ${body()} else ${body()}`,
      () => `for (int i = ${x()} & 3; i >= 0; i--) ${body()}`,
      () =>
        `switch (${x()} & 7) {${[0, 1, 2, 3, 4].map((n) => `case ${n}: ${this.statement(0)} ${random.oneIn(4) ? '' : 'break;'}`).join('\n')}}`,
    ];
    return random.pick(depth > 0 && random.oneIn(2) ? nested : simple)();
  }
}

export function randomProgram(random: Random): string {
  const functions = Array.from(
    { length: FUNCTIONS },
    (_, index) => `
    uint32_t f${index + 1}(uint32_t seed, float f) {
      if (fuel-- <= 0) return seed;
      ${INTEGER_TYPES.map((type, n) => `${type} v${n} = seed * ${random.word()}ull;`).join(' ')}
      double d = f / 3.0;
      ${new Writer(random, index + 1).statements(2)}
      return ${INTEGERS.join(' ^ ')} ^ v4 >> 32 ^ v5 >> 32 ^ (int32_t)(1000 * (f + d));
    }`,
  );
  return `
    #include "bare.h"
    #if __ARM_ARCH > 6
    #define ADD_ATOMICALLY(place, value) __atomic_fetch_add(place, value, __ATOMIC_SEQ_CST)
    #else
    #define ADD_ATOMICALLY(place, value) (*(place) += (value))
    #endif
    uint32_t words[16]; int16_t halves[16]; uint8_t bytes[16]; int fuel;
    struct __attribute__((packed)) { char odd; uint32_t word; int bits : 11; uint16_t half; } packed;
    #define bounded(x) ({ __auto_type y = (x); y > -1e5f && y < 1e5f ? y : 1.5f; })
    uint32_t f0(uint32_t seed, float f) { return seed * 31 + (int32_t)f; }
    ${functions.join('\n')}
    void start(void) {
      static uint32_t results[40];
      for (int i = 0; i < 40; i++) {
        fuel = 8;
        results[i] = (i & 1 ? f${FUNCTIONS} : i & 2 ? f${FUNCTIONS - 1} : f${FUNCTIONS - 2})(words[i & 15] + i * 2654435761u, i / 7.0f);
      }
      report(results, 40);
      report(words, 16);
    }`;
}
