#include "core/mpi.hpp"

#include <mpi.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <cstring>
#include <thread>

#include "core/error.hpp"
#include "core/timer.hpp"

namespace ylem::mpi {
namespace {

struct World {
  bool started = false;
  int rank = 0;
  int size = 1;
  int ranks_on_node = 1;
  MPI_Comm failures = MPI_COMM_NULL;  // apart from the traffic that a failure may have interrupted
};
World world;

constexpr std::size_t largest_message = std::size_t{1} << 30;

bool under_launcher() {
  constexpr std::array marks{"OMPI_COMM_WORLD_SIZE", "PMIX_RANK", "PMI_RANK"};
  return std::ranges::any_of(marks, [](const char* name) { return std::getenv(name) != nullptr; });
}

template <class T>
T reduced(T value, MPI_Datatype type, MPI_Op operation) {
  if (world.size > 1) MPI_Allreduce(MPI_IN_PLACE, &value, 1, type, operation, MPI_COMM_WORLD);
  return value;
}

void post(int partner, std::span<const std::byte> outgoing, std::span<std::byte> incoming,
          std::vector<MPI_Request>& requests) {
  const auto length = [](std::size_t left) { return static_cast<int>(std::min(left, largest_message)); };
  for (std::size_t at = 0; at < incoming.size(); at += largest_message) {
    MPI_Irecv(&incoming[at], length(incoming.size() - at), MPI_BYTE, partner, 0, MPI_COMM_WORLD,
              &requests.emplace_back());
  }
  for (std::size_t at = 0; at < outgoing.size(); at += largest_message) {
    MPI_Isend(&outgoing[at], length(outgoing.size() - at), MPI_BYTE, partner, 0, MPI_COMM_WORLD,
              &requests.emplace_back());
  }
}

void wait_for(std::vector<MPI_Request>& requests) {
  if (!requests.empty()) MPI_Waitall(static_cast<int>(requests.size()), requests.data(), MPI_STATUSES_IGNORE);
}

}  // namespace

void start() {
  if (world.started || !under_launcher()) return;
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
  world.started = true;
  MPI_Comm_rank(MPI_COMM_WORLD, &world.rank);
  MPI_Comm_size(MPI_COMM_WORLD, &world.size);
  MPI_Comm_dup(MPI_COMM_WORLD, &world.failures);
  MPI_Comm node = MPI_COMM_NULL;
  MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
  MPI_Comm_size(node, &world.ranks_on_node);
  MPI_Comm_free(&node);
}

void finish() {
  if (world.started) MPI_Finalize();
  world.started = false;
}

int rank() { return world.rank; }
int size() { return world.size; }
int ranks_on_node() { return world.ranks_on_node; }

bool all_ranks_failed() {
  if (world.size == 1) return true;
  MPI_Request arrival = MPI_REQUEST_NULL;
  MPI_Ibarrier(world.failures, &arrival);
  // Lower ranks give up first, so that as a rule only one of those that failed gets to speak.
  const double patience = 3.0 + 0.25 * std::min(world.rank, 16);
  for (const Stopwatch waited; waited.seconds() < patience;) {
    int all_here = 0;
    MPI_Test(&arrival, &all_here, MPI_STATUS_IGNORE);
    if (all_here != 0) return true;
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
  return false;
}

void abort(int status) {
  if (world.started) MPI_Abort(MPI_COMM_WORLD, status);
  std::_Exit(status);
}

void together(const std::function<void()>& work) {
  if (world.size == 1) return work();
  std::string report;  // a letter for the kind of error, then its message
  try {
    work();
  } catch (const InputError& error) {
    report = std::string("I") + error.what();
  } catch (const std::exception& error) {
    report = std::string("R") + error.what();
  }
  const int first_failed = reduced(report.empty() ? world.size : world.rank, MPI_INT, MPI_MIN);
  if (first_failed == world.size) return;
  int length = static_cast<int>(report.size());
  MPI_Bcast(&length, 1, MPI_INT, first_failed, MPI_COMM_WORLD);
  report.resize(length);
  MPI_Bcast(report.data(), length, MPI_CHAR, first_failed, MPI_COMM_WORLD);
  if (report[0] == 'I') throw InputError("{}", report.substr(1));
  throw RunError("{}", report.substr(1));
}

double sum(double value) { return reduced(value, MPI_DOUBLE, MPI_SUM); }
double max(double value) { return reduced(value, MPI_DOUBLE, MPI_MAX); }
std::uint64_t sum(std::uint64_t value) { return reduced(value, MPI_UINT64_T, MPI_SUM); }

std::uint64_t sum_over_lower_ranks(std::uint64_t value) {
  std::uint64_t inclusive = value;
  if (world.size > 1) MPI_Scan(&value, &inclusive, 1, MPI_UINT64_T, MPI_SUM, MPI_COMM_WORLD);
  return inclusive - value;
}

void sum_in_place(std::span<double> values) {
  constexpr std::size_t piece = largest_message / sizeof(double);
  for (std::size_t at = 0; world.size > 1 && at < values.size(); at += piece) {
    MPI_Allreduce(MPI_IN_PLACE, &values[at], static_cast<int>(std::min(piece, values.size() - at)),
                  MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD);
  }
}

Share share_of(std::uint64_t count, int owner) {
  const auto boundary = [&](std::uint64_t r) {
    return count / world.size * r + std::min(r, count % world.size);
  };
  return {boundary(owner), boundary(owner + 1)};
}

std::vector<std::uint64_t> detail::exchange_sizes(const std::vector<std::span<const std::byte>>& outgoing) {
  std::vector<std::uint64_t> sent(world.size);
  std::ranges::transform(outgoing, sent.begin(), [](auto parcel) { return parcel.size(); });
  std::vector<std::uint64_t> received = sent;
  if (world.size > 1) {
    MPI_Alltoall(sent.data(), 1, MPI_UINT64_T, received.data(), 1, MPI_UINT64_T, MPI_COMM_WORLD);
  }
  return received;
}

void detail::exchange_bytes(const std::vector<std::span<const std::byte>>& outgoing,
                            const std::vector<std::span<std::byte>>& incoming) {
  std::vector<MPI_Request> requests;
  for (int step = 1; step < world.size; ++step) {
    const int partner = (world.rank + step) % world.size;
    post(partner, outgoing[partner], incoming[partner], requests);
  }
  std::ranges::copy(outgoing[world.rank], incoming[world.rank].begin());
  wait_for(requests);
}

void swap_with(int partner, std::span<const std::byte> mine, std::span<std::byte> theirs) {
  std::vector<MPI_Request> requests;
  post(partner, mine, theirs, requests);
  wait_for(requests);
}

}  // namespace ylem::mpi
