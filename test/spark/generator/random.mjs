/** A small seeded generator (splitmix32), so that a seed names one query for ever. */
export class Random {
  constructor(seed) {
    this.state = Math.imul(seed, 0x2c1b3c6d) | 0;
  }

  fraction() {
    let bits = (this.state = (this.state + 0x9e3779b9) | 0);
    bits = Math.imul(bits ^ (bits >>> 16), 0x21f0aaad);
    bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
    return ((bits ^ (bits >>> 15)) >>> 0) / 2 ** 32;
  }

  /** Both ends are included. */
  between(least, most) {
    return least + Math.floor(this.fraction() * (most - least + 1));
  }

  chance(probability) {
    return this.fraction() < probability;
  }

  pick(items) {
    return items[this.between(0, items.length - 1)];
  }

  list(least, most, make) {
    return Array.from({ length: this.between(least, most) }, (_, i) => make(i));
  }

  /** Some of the items, without repeats. */
  some(items, least, most) {
    const left = [...items];
    const take = () => left.splice(this.between(0, left.length - 1), 1)[0];
    return this.list(Math.min(least, items.length), Math.min(most, items.length), take);
  }
}
