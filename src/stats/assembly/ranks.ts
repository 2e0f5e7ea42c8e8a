// AssemblyScript. The rank sums of ../auc-meter.ts, which lays out the memory. Every number has four bytes.

/** A window's place and its score, rounded to one of this many levels, share one key. */
const LEVELS: f64 = 65536;
/** Windows on one level are sorted by insertion. With more than this many, a full sort is quicker. */
const LONGEST_RUN: usize = 48;

/** Adds to a number, and returns what it was. */
function add(at: usize, amount: i32): i32 {
  const before = load<i32>(at);
  store<i32>(at, before + amount);
  return before;
}

/** Two passes of a radix sort. `starts` has room for 512 numbers. The low half of a key is its window. */
function sortByLevel(scores: usize, bytes: usize, keys: usize, spare: usize, starts: usize): void {
  let lows = v128.load32_splat(scores);
  let highs = lows;
  // The host pads the scores to whole vectors with copies of the first.
  for (let at = scores; at < scores + bytes; at += 16) {
    lows = f32x4.pmin(lows, v128.load(at));
    highs = f32x4.pmax(highs, v128.load(at));
  }
  lows = f32x4.pmin(lows, f32x4.shuffle(lows, lows, 2, 3, 0, 1));
  highs = f32x4.pmax(highs, f32x4.shuffle(highs, highs, 2, 3, 0, 1));
  const least = f64(min(f32x4.extract_lane(lows, 0), f32x4.extract_lane(lows, 1)));
  const most = f64(max(f32x4.extract_lane(highs, 0), f32x4.extract_lane(highs, 1)));
  const scale = most > least ? (LEVELS - 1) / (most - least) : 0;
  memory.fill(starts, 0, 2048);
  for (let at: usize = 0; at < bytes; at += 4) {
    // Adding 1.5 * 2^52 rounds to a whole number and leaves it in the low bits.
    const level = u32(reinterpret<u64>((f64(load<f32>(scores + at)) - least) * scale + 6755399441055744.0));
    store<u32>(keys + at, (level << 16) | (at >> 2));
    add(starts + 4 * (level & 255), 4);
    add(starts + 1024 + 4 * (level >> 8), 4);
  }
  for (let at = starts, low = spare, high = keys; at < starts + 1024; at += 4) {
    const lowBytes = load<u32>(at);
    const highBytes = load<u32>(at, 1024);
    store<u32>(at, low);
    store<u32>(at, high, 1024);
    low += lowBytes;
    high += highBytes;
  }
  for (let at = keys; at < keys + bytes; at += 4) store<u32>(add(starts + 4 * load<u8>(at, 2), 4), load<u32>(at));
  for (let at = spare; at < spare + bytes; at += 4)
    store<u32>(add(starts + 1024 + 4 * load<u8>(at, 3), 4), load<u32>(at));
}

/** The offset of the window whose key lies at an address. */
function windowAt(key: usize): usize {
  return 4 * usize(load<u16>(key));
}

/** Sorts within each level. Counting will give all of a tie to its later window, so half is moved to the earlier here. */
function settleLevels(scores: usize, kinds: usize, bytes: usize, keys: usize, below: usize, ownBelow: usize): bool {
  for (let at = keys + 4, start = keys; at < keys + bytes; at += 4) {
    if (load<u16>(at, 2) != load<u16>(at - 2)) {
      start = at;
      continue;
    }
    if (at - start > 4 * LONGEST_RUN) return false;
    const key = load<u32>(at);
    const score = load<f32>(scores + windowAt(at));
    const kind = load<u32>(kinds + windowAt(at));
    let place = at;
    for (; place > start && load<f32>(scores + windowAt(place - 4)) > score; place -= 4)
      store<u32>(place, load<u32>(place - 4));
    store<u32>(place, key);
    for (; place > start && load<f32>(scores + windowAt(place - 4)) == score; place -= 4) {
      const other = load<u32>(kinds + windowAt(place - 4));
      if (((kind ^ other) & 1) == 0) continue;
      add(below + 4 * kind, -1);
      add(below + 4 * other, 1);
      if ((kind ^ other) != 1) continue;
      add(ownBelow + 4 * kind, -1);
      add(ownBelow + 4 * other, 1);
    }
  }
  return true;
}

/** Writes `below` and then `ownBelow` for each kind, from `sums` on, and uses the memory after them. False if it gave up. */
export function rankSums(scores: usize, kinds: usize, count: i32, kindCount: usize, sums: usize): bool {
  const bytes = 4 * usize(count);
  const ownBelow = sums + 4 * kindCount;
  const seen = ownBelow + 4 * kindCount;
  const keys = seen + 4 * kindCount;
  memory.fill(sums, 0, keys - sums);
  sortByLevel(scores, bytes, keys, keys + bytes, keys + 2 * bytes);
  if (!settleLevels(scores, kinds, bytes, keys, sums, ownBelow)) return false;
  for (let i = 0, positives = 0; i < count; i++) {
    const kind = load<i32>(kinds + windowAt(keys + 4 * i));
    // The mask chooses between the two classes without a branch, which could not be predicted.
    add(sums + 4 * kind, 2 * (positives + ((i - 2 * positives) & -(kind & 1))));
    add(ownBelow + 4 * kind, 2 * load<i32>(seen + 4 * (kind ^ 1)));
    add(seen + 4 * kind, 1);
    positives += kind & 1;
  }
  return true;
}
