// What a tool reports on standard output: a few lines for people, or one JSON object.
#pragma once

#include <cstdint>
#include <string>
#include <variant>
#include <vector>

namespace ylem::cli {

class Summary {
 public:
  using Value =
      std::variant<bool, std::uint64_t, double, std::string, std::vector<double>, std::vector<std::string>>;

  /// A slash in `key` nests the value in JSON. People see the key with spaces for underscores, and `unit`.
  void add(std::string key, Value value, std::string unit = "");
  /// For JSON alone.
  void add_detail(std::string key, Value value);

  [[nodiscard]] std::string text() const;
  [[nodiscard]] std::string json() const;

 private:
  struct Entry {
    std::string key;
    Value value;
    std::string unit;
    bool for_people;
  };
  std::vector<Entry> entries_;
};

}  // namespace ylem::cli
