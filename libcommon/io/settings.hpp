// Flat TOML, for cosmologies and options. Numbers may also be typed `.3` or `3d-1`.
#pragma once

#include <string>
#include <vector>

namespace ylem {

struct Setting {
  std::string key;  ///< spelt as among the known keys
  int line;
  std::vector<std::string> values;  ///< one, unless the value is a list
};

/// Keys match `known_keys` in any letter case, with - and _ alike. Throws an InputError for bad syntax,
/// a repeated key, or an unknown one, for which it suggests the nearest.
[[nodiscard]] std::vector<Setting> parse_settings(const std::vector<std::string>& lines,
                                                  const std::vector<std::string>& known_keys);

}  // namespace ylem
