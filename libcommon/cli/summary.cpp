#include "cli/summary.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

namespace ylem::cli {
namespace {

struct AsText {
  int digits;

  std::string operator()(bool value) const { return value ? "yes" : "no"; }
  std::string operator()(std::uint64_t value) const { return std::to_string(value); }
  std::string operator()(double value) const { return fmt::format("{:.{}g}", value, digits); }
  std::string operator()(const std::string& value) const { return value; }
  std::string operator()(const std::vector<double>& list) const {
    return fmt::format("{:.5g}", fmt::join(list, ", "));
  }
  std::string operator()(const std::vector<std::string>& list) const {
    return fmt::format("{}", fmt::join(list, ", "));
  }
};

}  // namespace

void Summary::add(std::string key, Value value, std::string unit) {
  entries_.push_back({std::move(key), std::move(value), std::move(unit), true});
}

void Summary::add_detail(std::string key, Value value) {
  entries_.push_back({std::move(key), std::move(value), "", false});
}

std::string Summary::text() const {
  std::size_t width = 0;
  for (const Entry& entry : entries_) width = std::max(width, entry.for_people ? entry.key.size() : 0);
  std::string lines;
  for (const Entry& entry : entries_) {
    if (!entry.for_people) continue;
    std::string label = entry.key;
    // Keys with capitals are the names of parameters: they stay as they are, and get all their digits.
    const bool is_name =
        std::ranges::any_of(label, [](char letter) { return letter >= 'A' && letter <= 'Z'; });
    std::ranges::replace_if(
        label, [&](char letter) { return letter == '/' || (letter == '_' && !is_name); }, ' ');
    lines += fmt::format("{:<{}}  {}{}{}\n", label, width, std::visit(AsText{is_name ? 8 : 5}, entry.value),
                         entry.unit.empty() ? "" : " ", entry.unit);
  }
  return lines;
}

std::string Summary::json() const {
  using Json = nlohmann::ordered_json;
  Json object = Json::object();
  for (const Entry& entry : entries_) {
    std::visit([&](const auto& value) { object[Json::json_pointer("/" + entry.key)] = value; }, entry.value);
  }
  return object.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace ylem::cli
