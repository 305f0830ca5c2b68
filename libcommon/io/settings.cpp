#include "io/settings.hpp"

#include <toml++/toml.h>

#include <algorithm>

#include "core/error.hpp"
#include "core/text.hpp"

namespace ylem {
namespace {

/// Drops the comment, which may be in any encoding, and quotes each bare number, so that TOML's strict
/// spelling of numbers does not apply.
std::string as_strict_toml(std::string_view line) {
  std::string strict;
  while (!line.empty() && line[0] != '#') {
    std::size_t length = std::max<std::size_t>(1, std::min(line.find_first_of(" \t=,[]#\"'"), line.size()));
    if (line[0] == '"' || line[0] == '\'') {
      while (length < line.size() && line[length] != line[0])
        length += line[0] == '"' && line[length] == '\\' ? 2 : 1;
      length = std::min(length + 1, line.size());
    }
    const std::string_view word = line.substr(0, length);
    strict += parse_number(word) ? fmt::format("'{}'", word) : std::string(word);
    line.remove_prefix(length);
  }
  return strict;
}

std::string folded(std::string_view key) {
  std::string plain = lower_case(key);
  std::ranges::replace(plain, '-', '_');
  return plain;
}

std::string value_text(const toml::node& node, const Setting& setting) {
  if (const auto* text = node.as_string()) return text->get();
  if (const auto* truth = node.as_boolean()) return truth->get() ? "true" : "false";
  if (const auto number = node.value<double>()) return fmt::format("{}", *number);
  throw InputError("line {}: {} must be a number, a text or a list of them", setting.line, setting.key);
}

toml::table parse_toml(const std::vector<std::string>& lines) {
  std::string text;
  for (const std::string& line : lines) text += as_strict_toml(line) + '\n';
  try {
    return toml::parse(text);
  } catch (const toml::parse_error& error) {
    const std::size_t line = std::clamp<std::size_t>(error.source().begin.line, 1, lines.size());
    throw InputError(
        "line {}: cannot read '{:.60}'; write key = value, each key once, with decimal points in "
        "numbers and quotes around text",
        line, lines[line - 1]);
  }
}

}  // namespace

std::vector<Setting> parse_settings(const std::vector<std::string>& lines,
                                    const std::vector<std::string>& known_keys) {
  std::vector<Setting> settings;
  for (const auto& [typed, node] : parse_toml(lines)) {
    const int line = static_cast<int>(typed.source().begin.line);
    if (node.is_table())
      throw InputError("line {}: remove the section [{}]; the keys stand alone", line, typed.str());
    const auto known = std::ranges::find(known_keys, folded(typed.str()), folded);
    if (known == known_keys.end()) {
      throw InputError("line {}: unknown key '{}'; did you mean {}?", line, typed.str(),
                       nearest_word(typed.str(), known_keys));
    }
    if (std::ranges::count(settings, *known, &Setting::key) > 0) {
      throw InputError("line {}: {} is given twice", line, *known);
    }
    Setting& setting = settings.emplace_back(Setting{*known, line, {}});
    if (const toml::array* list = node.as_array()) {
      for (const toml::node& item : *list) setting.values.push_back(value_text(item, setting));
    } else {
      setting.values.push_back(value_text(node, setting));
    }
  }
  return settings;
}

}  // namespace ylem
