#include "particles/ordering.hpp"

#include <hwy/contrib/sort/vqsort.h>

#include <bit>
#include <span>

namespace ylem {
namespace {

using Word = std::uint64_t;

void sort_words(std::span<Word> words) {
  thread_local const hwy::Sorter sorter;
  sorter(words.data(), words.size(), hwy::SortAscending());
}

/// Sorts words that hold a point's index in their low bits and as many levels of its key as fit above.
/// Points that those levels do not tell apart are keyed again with the next levels.
class KeySorter {
 public:
  KeySorter(const Points& points, std::size_t count)
      : position_{points.position[0].data(), points.position[1].data(), points.position[2].data()},
        levels_((64 - static_cast<int>(std::bit_width(count))) / 3),
        index_mask_(~Word{0} >> (3 * levels_)) {}

  [[nodiscard]] Word word(std::size_t i, int first_level) const {
    const Word key = morton_key(
        {position_[0][i] << first_level, position_[1][i] << first_level, position_[2][i] << first_level});
    return (key << 1 & ~index_mask_) | i;
  }
  [[nodiscard]] Word key(Word word) const { return word & ~index_mask_; }
  [[nodiscard]] Index index(Word word) const { return static_cast<Index>(word & index_mask_); }

  void sort(std::span<Word> words, int first_level) const {
    sort_words(words);
    const int next_level = first_level + levels_;
    for (std::size_t begin = 0; next_level < 64 && begin + unsorted_run < words.size(); ++begin) {
      std::size_t end = begin + unsorted_run;
      if (key(words[end]) != key(words[begin])) continue;
      while (end < words.size() && key(words[end]) == key(words[begin])) ++end;
      const std::span<Word> run = words.subspan(begin, end - begin);
      for (Word& entry : run) entry = word(index(entry), next_level);
      sort(run, next_level);
      begin = end - 1;
    }
  }

 private:
  std::array<const Coordinate*, 3> position_;
  int levels_;
  Word index_mask_;
};

/// Groups the words into `buckets` ranges of keys of about equal size, and returns where each starts.
std::vector<std::size_t> split_into_buckets(Array<Word>& words, std::size_t buckets, const KeySorter& keys) {
  constexpr std::size_t samples_per_bucket = 512;
  std::vector<Word> sample(buckets * samples_per_bucket);
  for (std::size_t i = 0; i < sample.size(); ++i)
    sample[i] = keys.key(words[i * words.size() / sample.size()]);
  sort_words(sample);
  std::vector<Word> limits;
  for (std::size_t b = 1; b < buckets; ++b) limits.push_back(sample[b * samples_per_bucket]);

  // The words come nearly sorted, so they are moved in runs that share a bucket.
  const auto for_each_run = [&](std::size_t piece, auto visit) {
    const Word* end = words.data() + (piece + 1) * words.size() / buckets;
    for (const Word* run = words.data() + piece * words.size() / buckets; run != end;) {
      const std::size_t bucket = std::ranges::upper_bound(limits, *run) - limits.begin();
      const Word low = bucket == 0 ? 0 : limits[bucket - 1];
      const Word high = bucket == limits.size() ? ~Word{0} : limits[bucket] - 1;
      const Word* stop = std::find_if(run, end, [&](Word word) { return word < low || word > high; });
      visit(bucket, std::span(run, stop));
      run = stop;
    }
  };
  std::vector<std::size_t> cursor(buckets * buckets);  // [bucket][piece]
  parallel_tasks(buckets, [&](std::size_t piece) {
    for_each_run(piece,
                 [&](std::size_t bucket, auto run) { cursor[bucket * buckets + piece] += run.size(); });
  });
  std::exclusive_scan(cursor.begin(), cursor.end(), cursor.begin(), std::size_t{0});
  std::vector<std::size_t> starts(buckets + 1, words.size());
  for (std::size_t b = 0; b < buckets; ++b) starts[b] = cursor[b * buckets];

  Array<Word> grouped(words.size());
  parallel_tasks(buckets, [&](std::size_t piece) {
    for_each_run(piece, [&](std::size_t bucket, auto run) {
      std::size_t& at = cursor[bucket * buckets + piece];
      std::ranges::copy(run, &grouped[at]);
      at += run.size();
    });
  });
  words.swap(grouped);
  return starts;
}

}  // namespace

Array<Index> morton_order(const Points& points, std::size_t count) {
  const KeySorter keys(points, count);
  Array<Word> words(count);
  parallel_for(count, [keys, word = words.data()](std::size_t i) { word[i] = keys.word(i, 0); });

  const std::size_t buckets = std::min<std::size_t>(thread_count(), count / loop_block);
  const auto starts =
      buckets > 1 ? split_into_buckets(words, buckets, keys) : std::vector<std::size_t>{0, count};
  Array<Index> order(count);
  parallel_tasks(starts.size() - 1, [&](std::size_t b) {
    const auto bucket = std::span(words).subspan(starts[b], starts[b + 1] - starts[b]);
    keys.sort(bucket, 0);
    std::ranges::transform(bucket, order.data() + starts[b], [keys](Word word) { return keys.index(word); });
  });
  return order;
}

}  // namespace ylem
