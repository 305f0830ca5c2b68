// The MPI that Ylem uses. Without a launcher MPI is never started and every call acts on one rank.
// Functions that move data are collective, and safe for messages of any size.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <type_traits>
#include <vector>

namespace ylem::mpi {

/// Starts MPI if the process runs under mpirun or srun.
void start();
void finish();

[[nodiscard]] int rank();
[[nodiscard]] int size();
[[nodiscard]] int ranks_on_node();
[[nodiscard]] inline bool is_root() { return rank() == 0; }

/// Called by a rank that has failed. True if all others fail too within a few seconds; if not, the
/// caller must report the error itself and abort.
[[nodiscard]] bool all_ranks_failed();
[[noreturn]] void abort(int status);

/// Runs `work`, which must not communicate. If it throws on any rank, all ranks throw that error.
void together(const std::function<void()>& work);

/// The same, with `work` run by the first rank alone.
inline void on_root(const std::function<void()>& work) {
  together([&] {
    if (is_root()) work();
  });
}

[[nodiscard]] double sum(double value);
[[nodiscard]] double max(double value);
[[nodiscard]] inline double min(double value) { return -max(-value); }
[[nodiscard]] std::uint64_t sum(std::uint64_t value);
[[nodiscard]] inline bool any(bool value) { return sum(static_cast<std::uint64_t>(value)) > 0; }
[[nodiscard]] std::uint64_t sum_over_lower_ranks(std::uint64_t value);
void sum_in_place(std::span<double> values);

/// The items [begin, end) that `owner` holds when `count` are dealt out evenly in order.
struct Share {
  std::uint64_t begin = 0;
  std::uint64_t end = 0;
  [[nodiscard]] std::uint64_t size() const { return end - begin; }
};
[[nodiscard]] Share share_of(std::uint64_t count, int owner = rank());

/// One list for each rank.
template <class T>
using Parcels = std::vector<std::vector<T>>;

namespace detail {
std::vector<std::uint64_t> exchange_sizes(const std::vector<std::span<const std::byte>>& outgoing);
void exchange_bytes(const std::vector<std::span<const std::byte>>& outgoing,
                    const std::vector<std::span<std::byte>>& incoming);
}  // namespace detail

/// Sends `parcel_for(r)` to each rank r, and returns what each rank sent here.
template <class T, class ParcelFor>
[[nodiscard]] Parcels<T> exchange_views(ParcelFor parcel_for) {
  static_assert(std::is_trivially_copyable_v<T>);
  std::vector<std::span<const std::byte>> outgoing(size());
  for (int r = 0; r < size(); ++r) outgoing[r] = std::as_bytes(std::span<const T>(parcel_for(r)));
  const std::vector<std::uint64_t> bytes = detail::exchange_sizes(outgoing);
  Parcels<T> received(size());
  std::vector<std::span<std::byte>> incoming(size());
  for (int r = 0; r < size(); ++r) {
    received[r].resize(bytes[r] / sizeof(T));
    incoming[r] = std::as_writable_bytes(std::span(received[r]));
  }
  detail::exchange_bytes(outgoing, incoming);
  return received;
}

template <class T>
[[nodiscard]] Parcels<T> exchange(const Parcels<T>& outgoing) {
  return exchange_views<T>([&](int r) { return std::span<const T>(outgoing[r]); });
}

template <class T>
[[nodiscard]] Parcels<T> all_gather(const std::vector<T>& mine) {
  return exchange_views<T>([&](int) { return std::span<const T>(mine); });
}

/// The first rank gets every list; the others get empty ones.
template <class T>
[[nodiscard]] Parcels<T> gather(const std::vector<T>& mine) {
  return exchange_views<T>([&](int r) { return r == 0 ? std::span<const T>(mine) : std::span<const T>(); });
}

template <class T>
[[nodiscard]] std::vector<T> joined(const Parcels<T>& parcels) {
  std::vector<T> all;
  for (const auto& parcel : parcels) all.insert(all.end(), parcel.begin(), parcel.end());
  return all;
}

/// Trades the contents of `mine` with a rank that makes the same call. Not collective.
void swap_with(int partner, std::span<const std::byte> mine, std::span<std::byte> theirs);

}  // namespace ylem::mpi
