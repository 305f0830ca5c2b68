// Gadget's binary formats 1 and 2, in either byte order, with the classic header or GADGET-4's own.
#include <algorithm>
#include <bit>
#include <cstring>
#include <fstream>
#include <map>
#include <numeric>

#include "core/error.hpp"
#include "core/text.hpp"
#include "io/snapshot_piece.hpp"

namespace ylem {
namespace {

constexpr std::uint32_t classic_header_bytes = 256;
constexpr std::uint32_t label_bytes = 8;

/// GADGET-4's header has 24 bytes for each of its 2 or more types, and 48 besides.
bool is_header_size(std::uint32_t bytes) {
  return bytes == classic_header_bytes || (bytes >= 96 && bytes <= 240 && bytes % 24 == 0);
}

/// The blocks in the order of format 1, with the labels of format 2.
constexpr std::array<std::pair<std::string_view, std::string_view>, 7> known_blocks{
    {{"POS", "Coordinates"},
     {"VEL", "Velocities"},
     {"ID", "ParticleIDs"},
     {"MASS", "Masses"},
     {"U", "InternalEnergy"},
     {"RHO", "Density"},
     {"HSML", "SmoothingLength"}}};

class BinaryPiece : public SnapshotPiece {
 public:
  explicit BinaryPiece(const std::filesystem::path& path)
      : name_(path.string()), file_(path, std::ios::binary), file_bytes_(std::filesystem::file_size(path)) {
    const auto starts_well = [&] {
      const auto first = value_at<std::uint32_t>(0);
      labelled_ = first == label_bytes;
      return labelled_ || is_header_size(first);
    };
    swapped_ = file_bytes_ >= 4 && !starts_well();
    if (file_bytes_ < 4 || !starts_well()) {
      throw InputError("{} is not a snapshot in HDF5 or in Gadget's binary formats 1 and 2", name_);
    }
    header_.producer = labelled_ ? "Gadget binary, format 2" : "Gadget binary, format 1";
    read_header(next_block().second);
    find_blocks();
  }

  [[nodiscard]] std::vector<std::string> datasets(int type) const override {
    std::vector<std::string> names;
    for (const auto& block : blocks_) {
      if (rows_of(block.first, type) > 0) names.emplace_back(block.first);
    }
    return names;
  }

  [[nodiscard]] bool has(int type, const Quantity& quantity) const override {
    return blocks_.contains(quantity.name) && rows_of(quantity.name, type) > 0;
  }

  void read(int type, const Quantity& quantity, std::uint64_t first, std::span<double> values) override {
    read_rows<float>(type, quantity, first, values);
  }

  void read_ids(int type, std::uint64_t first, std::span<std::uint64_t> ids) override {
    read_rows<std::uint32_t>(type, quantity::ids, first, ids);
  }

 private:
  struct Record {
    std::uint64_t start;
    std::uint64_t bytes;
  };

  template <class T>
  void read_at(std::uint64_t start, std::span<T> values) {
    file_.seekg(static_cast<std::streamoff>(start));
    if (!file_.read(reinterpret_cast<char*>(values.data()),
                    static_cast<std::streamsize>(values.size_bytes()))) {
      throw InputError("{} is truncated: it ends after {} bytes, inside a block", name_, file_bytes_);
    }
    if (!swapped_) return;
    for (T& value : values) std::ranges::reverse(std::as_writable_bytes(std::span(&value, 1)));
  }

  template <class T>
  T value_at(std::uint64_t start) {
    T value{};
    read_at(start, std::span(&value, 1));
    return value;
  }

  Record next_record() {
    const Record record{next_ + 4, value_at<std::uint32_t>(next_)};
    next_ = record.start + record.bytes + 4;
    if (value_at<std::uint32_t>(next_ - 4) != record.bytes) {
      throw InputError("{} is damaged: the lengths around the block at byte {} differ", name_, record.start);
    }
    return record;
  }

  std::pair<std::string, Record> next_block() {
    std::string label(4, ' ');
    if (labelled_) read_at(next_record().start, std::span(label));
    return {std::string(trim(label)), next_record()};
  }

  void read_header(const Record& record) {
    if (!is_header_size(static_cast<std::uint32_t>(record.bytes))) {
      throw InputError("{} is damaged: its header has {} bytes", name_, record.bytes);
    }
    const auto word = [&](std::uint64_t at) -> std::uint64_t {
      return value_at<std::uint32_t>(record.start + at);
    };
    const auto count = [&](std::uint64_t at) { return value_at<std::uint64_t>(record.start + at); };
    const auto real = [&](std::uint64_t at) { return value_at<double>(record.start + at); };
    const bool classic = record.bytes == classic_header_bytes;
    const std::uint64_t types = classic ? type_count : (record.bytes - 48) / 24;
    TypeCounts totals{};
    for (std::uint64_t t = 0; t < types; ++t) {
      const std::uint64_t here = classic ? word(4 * t) : count(8 * t);
      if (here > file_bytes_)
        throw InputError("{} is truncated: its header claims {} particles", name_, here);
      if (t >= type_count && here > 0)
        throw InputError("{} holds particles of type {}; 0 to 5 can be read", name_, t);
      if (t >= type_count) continue;
      header_.counts[t] = here;
      totals[t] = classic ? word(96 + 4 * t) + (word(168 + 4 * t) << 32) : count(8 * (types + t));
      header_.mass_table[t] = real(classic ? 24 + 8 * t : 8 * (2 * types + t));
    }
    const std::uint64_t time_at = classic ? 72 : 24 * types;
    header_.a = scale_factor_from(real(time_at), real(time_at + 8), name_);
    header_.box = real(classic ? 128 : time_at + 16);
    header_.pieces =
        static_cast<int>(std::clamp<std::uint64_t>(word(classic ? 124 : time_at + 24), 1, 1000000));
    // Programs that write one file often leave the totals empty, or use their high words for other things.
    if (header_.pieces > 1) header_.totals = totals;
    if (classic && real(136) > 0) header_.cosmology = header_cosmology(real(152), real(136), 0, real(144));
    holds_entropy_ = classic && word(192) == 1;
    with_cooling_ = classic && word(120) != 0;
  }

  [[nodiscard]] std::uint64_t rows_of(std::string_view name, int type) const {
    const bool for_all = name == "Coordinates" || name == "Velocities" || name == "ParticleIDs";
    const bool included = for_all || (name == "Masses" ? header_.mass_table[type] == 0 : type == gas_type);
    return included ? header_.counts[type] : 0;
  }

  [[nodiscard]] std::uint64_t values_below(std::string_view name, int type) const {
    std::uint64_t rows = 0;
    for (int lower = 0; lower < type; ++lower) rows += rows_of(name, lower);
    return rows * (name == "Coordinates" || name == "Velocities" ? 3 : 1);
  }

  void find_blocks() {
    std::map<std::string, Record, std::less<>> by_label;
    while (labelled_ && next_ < file_bytes_) by_label.insert(next_block());
    for (const auto& [label, name] : known_blocks) {
      const std::uint64_t values = values_below(name, type_count);
      // Without labels, the blocks that a cooling code adds after the density cannot be told apart.
      if (values == 0 || (!labelled_ && with_cooling_ && label == "HSML")) continue;
      if (labelled_ ? by_label.contains(label) : next_ < file_bytes_) {
        const Record record = labelled_ ? by_label.find(label)->second : next_record();
        if (record.bytes != 4 * values && record.bytes != 8 * values) {
          throw InputError("{} is damaged: the block of {} has {} bytes for {} values", name_, name,
                           record.bytes, values);
        }
        blocks_[name] = record;
      } else if (label != "U" && label != "RHO" && label != "HSML") {
        throw InputError("{} is truncated: it has no block of {}", name_, name);
      }
    }
  }

  /// Values are stored as Narrow or as Wide, whichever fills the block.
  template <class Narrow, class Wide>
  void read_rows(int type, const Quantity& quantity, std::uint64_t first, std::span<Wide> values) {
    if (holds_entropy_ && quantity.name == quantity::internal_energy.name) {
      throw InputError("{} holds entropy in place of internal energy, which cannot be read", name_);
    }
    const Record& block = blocks_.at(quantity.name);
    const std::uint64_t width = block.bytes / values_below(quantity.name, type_count);
    const std::uint64_t start =
        block.start + width * (values_below(quantity.name, type) + first * quantity.columns);
    if (width == sizeof(Wide)) return read_at(start, values);
    std::vector<Narrow> stored(values.size());
    read_at(start, std::span(stored));
    std::ranges::copy(stored, values.begin());
  }

  std::string name_;
  std::ifstream file_;
  std::uint64_t file_bytes_;
  std::uint64_t next_ = 0;
  bool swapped_ = false;
  bool labelled_ = false;
  bool holds_entropy_ = false;
  bool with_cooling_ = false;
  std::map<std::string_view, Record> blocks_;
};

}  // namespace

std::unique_ptr<SnapshotPiece> open_binary_piece(const std::filesystem::path& path) {
  return std::make_unique<BinaryPiece>(path);
}

}  // namespace ylem
