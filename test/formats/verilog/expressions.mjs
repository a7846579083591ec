// Random Verilog expressions. Unless a method says otherwise, a simulator never makes an x of them.

/** A seeded source of choices. */
export class Dice {
  constructor(seed) {
    this.state = Math.imul(seed + 1, 0x2c1b3c6d);
  }

  below(bound) {
    this.state = (this.state + 0x9e3779b9) | 0;
    let mixed = Math.imul(this.state ^ (this.state >>> 16), 0x21f0aaad);
    mixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return Math.floor((((mixed ^ (mixed >>> 15)) >>> 0) / 2 ** 32) * bound);
  }

  between(low, high) {
    return low + this.below(high - low + 1);
  }

  oneIn(count) {
    return this.below(count) === 0;
  }

  pick(items) {
    return items[this.below(items.length)];
  }

  /** Runs one of `makers`. */
  any(...makers) {
    return this.pick(makers)();
  }

  digits(count, alphabet = '01') {
    return Array.from({ length: count }, () => this.pick(alphabet)).join('');
  }

  /** A name with a width, a sign, and a range that may rise or lie anywhere. */
  signal(name, width = this.pick([1, 1, 2, 3, 4, 4, 5, 6, 8])) {
    const low = this.oneIn(4) ? this.between(-2, 3) : 0;
    const [left, right] = this.oneIn(5) ? [low, low + width - 1] : [low + width - 1, low];
    const signed = this.oneIn(3);
    return { name, width, low, left, right, shape: `${signed ? 'signed ' : ''}[${left}:${right}]` };
  }
}

const BINARY = '+ - * & | ^ ~^ && || == != === !== < <= > >= + - & |'.split(' ');
const UNARY = '- + ~ ! & | ^ ~& ~| ~^'.split(' ');

export class Expressions {
  /** `signals` may be read, and `functions` called. */
  constructor(dice, signals, functions = []) {
    Object.assign(this, { dice, signals, functions });
  }

  with(...signals) {
    return new Expressions(this.dice, [...this.signals, ...signals], this.functions);
  }

  sized(width = this.dice.between(1, 6)) {
    return `${width}'${this.dice.oneIn(3) ? 's' : ''}b${this.dice.digits(width)}`;
  }

  /** A select with constant bounds. */
  part({ name, low, width, left, right }) {
    const first = low + this.dice.below(width);
    const last = this.dice.between(first, low + width - 1);
    return this.dice.any(
      () => `${name}[${first}]`,
      () => (left >= right ? `${name}[${last}:${first}]` : `${name}[${first}:${last}]`),
      () => `${name}[${first} +: ${last - first + 1}]`,
      () => `${name}[${last} -: ${last - first + 1}]`,
    );
  }

  /** An unsigned value of exactly `width` bits. */
  bits(width) {
    return `{${Array.from({ length: width }, () => this.bit()).join(', ')}}`;
  }

  bit() {
    const { name, low, width } = this.dice.pick(this.signals);
    return `${name}[${low + this.dice.below(width)}]`;
  }

  /** A small index, signed or not, that may be out of any range. */
  index() {
    const bits = this.bits(this.dice.between(1, 4));
    return this.dice.any(
      () => bits,
      () => `$signed(${bits})`,
      () => `$signed({1'b0, ${bits}}) - ${this.dice.below(4)}`,
    );
  }

  leaf(isSized) {
    const { dice } = this;
    const signal = dice.pick(this.signals);
    if (dice.oneIn(5)) return isSized || dice.oneIn(2) ? this.sized() : `${dice.below(12)}`;
    return dice.oneIn(3) ? this.part(signal) : signal.name;
  }

  /** With `isSized`, it holds no number without a width, as a concatenation demands. */
  any(depth = 3, isSized = false) {
    const { dice } = this;
    if (depth === 0 || dice.oneIn(6)) return this.leaf(isSized);
    const inner = () => this.any(depth - 1, isSized);
    const piece = () => this.any(depth - 1, true);
    const binary = () => `(${inner()} ${dice.pick(BINARY)} ${inner()})`;
    return dice.any(
      binary,
      binary,
      binary,
      () => `(${this.leaf(isSized)} ${dice.pick(BINARY)} ${inner()} ${dice.pick(BINARY)} ${this.leaf(isSized)})`,
      () => `(${dice.pick(UNARY)}${inner()})`,
      () => `(${inner()} ? ${inner()} : ${inner()})`,
      () => `(${inner()} ${dice.pick(['<<', '>>', '<<<', '>>>'])} {${this.leaf(true)}})`,
      () => `(${inner()} ${dice.pick('/%')} (${this.leaf(isSized)} | 2'sd1))`,
      () => `(${this.leaf(true)} ** ${dice.oneIn(2) ? this.bits(2) : `2'd${dice.below(4)}`})`,
      () => (dice.oneIn(3) ? `{${dice.between(1, 3)}{${piece()}}}` : `{${piece()}, ${piece()}}`),
      () => `${dice.pick(['$signed', '$unsigned'])}(${inner()})`,
      () => {
        const { name, low, width } = dice.pick(this.signals);
        return width < 2 ? name : `${name}[$signed({1'b0, ${this.bits(Math.floor(Math.log2(width)))}}) + (${low})]`;
      },
      () => (this.functions.length > 0 ? `${dice.pick(this.functions)}(${inner()}, ${inner()})` : binary()),
    );
  }

  /** One that is x for some values: every bit of a quotient, or each bit of a select that is out of range. */
  partial() {
    const { dice } = this;
    const { name } = dice.pick(this.signals);
    return dice.any(
      () => `${this.any(1)} ${dice.pick('/%')} ${this.leaf()}`,
      () => `${name}[${this.index()}]`,
      () => `${name}[${this.index()} ${dice.pick(['+:', '-:'])} ${dice.between(1, 3)}]`,
      () => `$signed(${this.bits(3)}) ** $signed(${this.bits(3)})`,
    );
  }
}
