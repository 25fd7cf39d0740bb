// The kinds of match, best first, and the list that keeps each entry's best.

const Tier = {
  exact: 0,
  /** But for case, accents or underscores. */
  nearlyExact: 1,
  /** A notation with just these symbols; a name of just these words. */
  allOfIt: 2,
  /** A notation with these symbols among others; a name that starts so. */
  start: 3,
  /** The conclusion has this shape, or a side of it has. */
  mainShape: 4,
  /** Its documentation has these words in a row. */
  phrase: 5,
  nameWords: 6,
  shape: 7,
  substring: 8,
  mentions: 9,
  proseWords: 10,
  /** With the help of the title above it. */
  proseAround: 11,
  /** `comm` for "commutative". */
  shortenedWords: 12,
  typo: 13,
  scattered: 14,
};

const TIERS = 16;
const MOST_SIZE = 1023;

class Matches {
  constructor(/** @type {number} */ count) {
    /** For each entry, its tier and its size in one number, plus one; 0 for no match. */
    this.scores = new Uint16Array(count);
  }

  /** Among equal tiers, the smaller `size` comes first. */
  add(/** @type {number} */ entry, /** @type {number} */ tier, /** @type {number} */ size) {
    const score = 1 + tier * (MOST_SIZE + 1) + Math.min(size, MOST_SIZE);
    if (this.scores[entry] === 0 || score < this.scores[entry]) this.scores[entry] = score;
  }

  /** Infinity for no match. */
  tierOf(/** @type {number} */ entry) {
    return this.scores[entry] === 0 ? Infinity : Math.floor((this.scores[entry] - 1) / (MOST_SIZE + 1));
  }

  /** The best tier among the entries that are `wanted`; Infinity if none of them matches. */
  bestTier(/** @type {(entry: number) => boolean} */ wanted) {
    const { scores } = this;
    let best = -1;
    for (let entry = 0; entry < scores.length; entry++)
      if (scores[entry] !== 0 && (best < 0 || scores[entry] < scores[best]) && wanted(entry)) best = entry;
    return best < 0 ? Infinity : this.tierOf(best);
  }

  /**
   * The entries that match and are `wanted`, in order: by tier, the late ones last, by size, by use.
   * Other libraries come after all that the project has, but for its mere guesses.
   * @param {{uses: number, isLate: boolean, module: {isInstalled?: boolean}}[]} entries
   * @param {(entry: number) => boolean} wanted
   */
  ranked(entries, wanted) {
    const [MOST_USES, ENTRIES] = [2 ** 11 - 1, 2 ** 24];
    const keys = new Float64Array(entries.length);
    let count = 0;
    for (let entry = 0; entry < entries.length; entry++) {
      if (this.scores[entry] === 0 || !wanted(entry)) continue;
      const { uses, isLate, module } = entries[entry];
      const size = (this.scores[entry] - 1) % (MOST_SIZE + 1);
      const tier = this.tierOf(entry);
      const group = 2 * Number(tier >= Tier.shortenedWords) + Number(module.isInstalled === true);
      const rank = (2 * (TIERS * group + tier) + Number(isLate)) * (MOST_SIZE + 1) + size;
      // Plain numbers sort many times faster than objects.
      keys[count++] = (rank * (MOST_USES + 1) + MOST_USES - Math.min(uses, MOST_USES)) * ENTRIES + entry;
    }
    return keys
      .subarray(0, count)
      .sort()
      .map((key) => key % ENTRIES);
  }
}

module.exports = { Matches, Tier };
