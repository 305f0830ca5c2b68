// A table of numbers as users save it: any separator, title rows, comments, quotes, decimal commas.
#pragma once

#include <string>
#include <vector>

namespace ylem {

struct TextTable {
  std::vector<std::string> titles;  ///< the comments and other text above the numbers
  std::vector<std::vector<double>> columns;
  std::vector<int> lines;  ///< where each row stands in the file, from 1
};

/// Throws an InputError that names the line, for a row that is not all finite numbers or not as long
/// as the others.
[[nodiscard]] TextTable parse_table(const std::vector<std::string>& lines);

}  // namespace ylem
